import fixtures from "./fixtures.js";

export const { fileURL, fixturesDir, path, readSync } = fixtures;
