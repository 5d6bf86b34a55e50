import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const parsesHtml = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

export default defineConfig({ ignores: ["dist", "module"] }, js.configs.recommended, typescript.configs.strict, {
  files: ["{src,tests,build,service-worker}/**/*.{ts,tsx}"],
  extends: [typescript.configs.recommendedTypeChecked],
  languageOptions: { parserOptions: { projectService: true } },
  rules: {
    "no-restricted-properties": ["error", ...parsesHtml.map((property) => ({ property, message: "Text stays text." }))],
    "no-restricted-syntax": [
      "error",
      { selector: "JSXAttribute[name.name=dangerouslySetInnerHTML]", message: "Text stays text." },
    ],
    "@typescript-eslint/no-floating-promises": [
      "error",
      { allowForKnownSafeCalls: [{ from: "package", package: "node:test", name: "test" }] },
    ],
  },
});
