import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["_build", ".venv"] },
  js.configs.recommended,
  { files: ["book/_static/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["book/_js/**/*.js"], languageOptions: { globals: { ...globals.browser, uPlot: "readonly" } } },
];
