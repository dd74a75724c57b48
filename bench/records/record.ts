import { isGzipped } from "../../instances/certificate/lines.js";
import { readInstance } from "../../instances/formats/instance-format.js";
import { WHY_WITHDRAWN } from "../../instances/library/distrust.js";
import { entriesOf, storedSuite, suiteFile, writeSuite } from "../../instances/library/library.js";
import { InputError } from "../../support/errors.js";
import { ensureWritable, requireDistinct, statOf } from "../../support/files.js";
import { withLock } from "../../support/lock.js";
import { Store } from "../experiment/store.js";
import { type Finding, findingIn, findingInCertificate, findingsIn } from "./findings.js";
import { improve, type Improvement } from "./improve.js";

export interface RecordOptions {
  /** A name or a path. */
  readonly suite: string;
  /** The file of the instance that the result files are for. */
  readonly instance?: string;
  /** Where to write, in place of the suite's own file. */
  readonly out?: string;
  readonly by?: string;
}

/** Takes experiments' folders, result files and certificates into a suite. Nothing is written if a proof is refuted. */
export async function record(
  sources: readonly string[],
  { suite, instance, out = suiteFile(suite), by }: RecordOptions,
  notify: (notice: string) => void,
): Promise<Improvement & { file: string }> {
  const [known, stated] = [entriesOf(suite), instance === undefined ? undefined : readInstance(instance)];
  requireDistinct(instance ?? "", [out]);
  const findings: Finding[] = [];
  for (const source of sources) {
    requireDistinct(source, [out]);
    const own = statOf(source)?.isDirectory()
      ? findingsIn(new Store(source, notify).load())
      : [isGzipped(source) ? await findingInCertificate(source, known) : findingIn(source, known, stated)];
    if (improve(known, own).matched === 0)
      throw new InputError(`${source}: there is no run here on an instance of ${suiteFile(suite)}`);
    if (own.some(({ withdrawn }) => withdrawn))
      notify(`${source}: its plans count, but a proof is withdrawn, since ${WHY_WITHDRAWN}.`);
    for (const finding of own) findings.push(finding);
  }
  ensureWritable(out);
  // Jobs on a cluster may record at the same time.
  return withLock(out, () => {
    const improvement = improve(entriesOf(suite), findings, by);
    const { entries, changes, contradictions } = improvement;
    if (contradictions.length > 0) return { ...improvement, changes: [], file: out };
    if (changes.length > 0 || out !== suiteFile(suite)) writeSuite(out, { ...storedSuite(suite), entries });
    return { ...improvement, file: out };
  });
}
