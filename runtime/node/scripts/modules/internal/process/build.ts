// What `process` says about how it was built. Packages ask before they load an addon or a debugger.
import process = require("node:process");

/** That of the release of Node which `process.version` names. */
const ADDON_VERSION = 147;

export const config = Object.freeze({
  target_defaults: Object.freeze({ default_configuration: "Release" }),
  variables: Object.freeze({
    host_arch: process.arch,
    target_arch: process.arch,
    node_module_version: ADDON_VERSION,
    node_shared: false,
  }),
});

export const features = {
  inspector: false,
  debug: false,
  uv: false,
  ipv6: false,
  tls_alpn: false,
  tls_sni: false,
  tls_ocsp: false,
  tls: false,
  openssl_is_boringssl: false,
  cached_builtins: true,
  require_module: true,
  typescript: "transform",
};
