import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** Imports run down this list, never up or sideways, which keeps the folders free of cycles. */
const LAYERS = [
  ["cli"],
  ["schools"],
  ["reports"],
  ["bench"],
  ["run"],
  ["solvers"],
  ["exact"],
  ["models", "heuristics"],
  ["core"],
  ["instances"],
  ["support"],
];

const layering = LAYERS.flatMap((layer, depth) =>
  layer.map((folder) => {
    const banned = LAYERS.slice(0, depth + 1)
      .flat()
      .filter((other) => other !== folder);
    const patterns = banned.map((other) => ({
      regex: `^(\\.\\./)+${other}/`,
      message: `${folder}/ must not import ${other}/.`,
    }));
    if (["solvers", "exact", "models", "heuristics", "core"].includes(folder))
      patterns.push({ regex: "/instances/library/", message: "No solver may see the library's values." });
    return { files: [`${folder}/**/*.ts`], rules: { "no-restricted-imports": ["error", { patterns }] } };
  }),
);

export default defineConfig(
  { ignores: ["dist", ".build-*", "results", ".venv"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: {
      globals: { console: "readonly", performance: "readonly", process: "readonly", URL: "readonly" },
    },
  },
  {
    files: ["**/*.ts"],
    ignores: ["tests/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  layering,
  {
    files: ["index.ts"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: "^\\./(cli|schools)/", message: "Only cli/ imports schools/." }] },
      ],
    },
  },
  {
    // What a reader of the certificate checker must also read is the format of instances, and nothing else.
    files: ["instances/certificate/*.ts"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              regex: "^\\.\\./(?!problem/|\\.\\./support/|formats/plain-format)",
              message: "The checker stands alone.",
            },
          ],
        },
      ],
    },
  },
);
