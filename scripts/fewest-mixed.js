// Measures how far the usual plans lie from the fewest mixed sections, for docs/studies/mixed.csv. After `npm run build`:
//   node scripts/fewest-mixed.js
import { solve } from "../dist/index.js";
import { instanceOf } from "../dist/instances/library/entry.js";
import { entriesOf } from "../dist/instances/library/library.js";
import { currentProvenance, ownCode } from "../dist/run/provenance/provenance.js";
import { writeStudy } from "./store-runs.js";

const SECONDS = 30;

const provenance = await currentProvenance(ownCode());
const rows = [];
for (const entry of entriesOf("paper")) {
  const instance = instanceOf(entry);
  const usual = await solve(instance);
  const fewest = await solve(instance, { start: usual, fewestMixed: true, timeLimit: SECONDS });
  if ([usual, fewest].some(({ objective, errors }) => objective !== entry.best || errors.length > 0))
    throw new Error(`${entry.name}: a plan is not optimal`);
  const { mixedSections, maxSources } = fewest.sections;
  rows.push({
    instance: entry.name,
    students: instance.students.length,
    usual: usual.sections.mixedSections,
    fewest: mixedSections,
    bound: fewest.mixedBound,
    maxSources,
  });
  console.error(rows.at(-1));
}
writeStudy("mixed", rows, [{ provenance }]);
