import common from "./index.js";

export const {
  mustCall, mustCallAtLeast, mustSucceed, mustNotCall, expectsError, expectWarning, mustNotMutateObjectDeep, isWindows,
  isLinux, isMacOS, isIBMi, isAIX, isSunOS, isFreeBSD, isOpenBSD, isDebug, isInsideDirWithUnusualChars, hasIntl,
  hasCrypto, hasInspector, hasSQLite, skip, printSkipMessage, platformTimeout, invalidArgTypeHelper, escapePOSIXShell,
  spawnPromisified, canCreateSymLink, getArrayBufferViews, getBufferSources, sleepSync, allowGlobals,
} = common;
export default common;
