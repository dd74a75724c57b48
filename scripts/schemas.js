// Writes the JSON Schemas of the stored formats from the validators in the build: `npm run schemas`.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { z } from "zod";

export async function schemas() {
  const { instanceSchema } = await import("../dist/instances/formats/instance-format.js");
  const { planSchema } = await import("../dist/instances/formats/plan-format.js");
  const { schoolSettingsSchema } = await import("../dist/schools/formats/settings.js");
  const { experimentSchema, runSchema } = await import("../dist/bench/experiment/formats.js");
  const { historyEntrySchema } = await import("../dist/bench/tracking/history.js");
  const { manifestSchema } = await import("../dist/run/entrants/manifest.js");
  const { studySchema } = await import("../dist/bench/experiment/study.js");
  const { suiteSchema } = await import("../dist/instances/library/library.js");
  const { baselinesSchema } = await import("../dist/instances/library/baselines.js");
  const { staffSchema } = await import("../dist/schools/formats/staff-format.js");
  const { weekSchema } = await import("../dist/schools/formats/week-format.js");
  const { inputsSchema } = await import("../dist/schools/formats/published.js");
  const { factorsSchema } = await import("../dist/instances/generator/factors.js");
  const formats = {
    instance: instanceSchema,
    factors: factorsSchema,
    plan: planSchema,
    staff: staffSchema,
    week: weekSchema,
    "plan-inputs": inputsSchema,
    settings: schoolSettingsSchema,
    experiment: experimentSchema,
    run: runSchema,
    history: historyEntrySchema,
    manifest: manifestSchema,
    study: studySchema,
    suite: suiteSchema,
    baselines: baselinesSchema,
  };
  return Object.entries(formats).map(([name, schema]) => [`${name}.json`, z.toJSONSchema(schema, { io: "input" })]);
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  for (const [file, schema] of await schemas())
    writeFileSync(new URL(`../schemas/${file}`, import.meta.url), `${JSON.stringify(schema, null, 2)}\n`);
