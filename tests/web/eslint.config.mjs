import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

const typed = ["**/*.ts", "**/*.tsx"];

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error", "no-shadow": "error" } },
  { files: ["**/*.mjs"], languageOptions: { globals: globals.node } },
  // The page's scripts share one scope, so it is TypeScript that checks their names.
  { files: ["**/*.js"], languageOptions: { sourceType: "script" }, rules: { "no-undef": "off", "no-unused-vars": ["error", { vars: "local" }] } },
  ...typescript.configs.recommendedTypeChecked.map((config) => ({ ...config, files: typed })),
  {
    files: typed,
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
];
