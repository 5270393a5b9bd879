// CommonJS, so that NODE_PATH can lead to the packages that .ci/run installs under .deps.
const js = require("@eslint/js");
const globals = require("globals");

const inBrowser = ["src/**/*.js", "tools/peers/maplibre_page.js"];

module.exports = [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: inBrowser, languageOptions: { globals: globals.browser } },
  { ignores: inBrowser, languageOptions: { globals: globals.node } },
];
