import { InputError, quote } from "../../support/errors.js";
import { type Entrant, type Experiment, experimentOf, problemOf } from "./formats.js";
import { differences, type Reporter, Store } from "./store.js";
import { batchesOf } from "./tasks.js";

// One experiment from several: its shards, or experiments with other solvers on the same instances.

/** Copies the runs into one folder, and has the reports written. */
export async function merge<T>(
  folders: readonly string[],
  out: string,
  notify: (notice: string) => void,
  report: Reporter<T>,
): Promise<T> {
  const sources = folders.map((folder) => new Store(folder, notify));
  const parts = sources.map((source) => source.load());
  const whole = {
    experiment: joined(
      parts.map(({ experiment }) => experiment),
      folders,
    ),
    instances: parts[0].instances,
    ownSuite: parts.findLast(({ ownSuite }) => ownSuite)?.ownSuite,
    view: { ...parts[0].view, labels: Object.assign({}, ...parts.map(({ view }) => view?.labels)) },
  };
  const store = new Store(out, notify);
  const runs = new Map((await store.begin(whole, report)).runs);
  parts.forEach((part, i) => {
    for (const [key, record] of part.runs)
      if (!runs.has(key)) runs.set(key, store.save(record, sources[i].logOf(record)));
  });
  return store.publish(() => ({ ...whole, runs }), report);
}

function joined(parts: readonly Experiment[], folders: readonly string[]): Experiment {
  const [first] = parts;
  if (parts.every(({ id }) => id === first.id)) return first;
  const searches = ({ solvers }: Experiment): boolean => solvers.some(({ kind }) => kind === "heuristic");
  const proves = ({ solvers }: Experiment): boolean => solvers.some(({ kind }) => kind === "exact");
  // A number of runs matters only to a part that has solvers of its kind.
  const [{ runs }, { exactRuns }] = [parts.find(searches) ?? first, parts.find(proves) ?? first];
  const termsOf = (part: Experiment): Partial<Experiment> => ({
    instances: [...new Set(part.instances.map(({ hash }) => hash))].sort().map((hash) => ({ name: "", hash })),
    seed: part.seed,
    runs: searches(part) ? part.runs : runs,
    exactRuns: proves(part) ? part.exactRuns : exactRuns,
    cold: part.cold,
    memoryLimit: part.memoryLimit,
  });
  const configurations = new Map<string, { entrant: Entrant; key: string; folder: string }>();
  parts.forEach((part, i) => {
    const unlike = differences(termsOf(part), termsOf(first));
    if (unlike.length > 0)
      throw new InputError(`${folders[i]} cannot be merged with ${folders[0]}: it has different ${unlike.join(", ")}`);
    if (problemOf(part.solvers) !== problemOf(first.solvers))
      throw new InputError(`${folders[i]} cannot be merged with ${folders[0]}: it is about another problem`);
    for (const { solver, runs: planned } of batchesOf({ ...part, instances: first.instances.slice(0, 1) })) {
      const [{ key }, label] = [planned[0], `${solver.stage} ${solver.name}`];
      const from = solver.from ?? { code: part.code, settings: part.settings };
      const isAlike = differences(from, { code: first.code, settings: first.settings }).length === 0;
      const known = configurations.get(label);
      if (!known)
        configurations.set(label, {
          entrant: { ...solver, from: isAlike ? undefined : from },
          key,
          folder: folders[i],
        });
      else if (known.key !== key)
        throw new InputError(
          `${folders[i]} cannot be merged with ${known.folder}: both have a column ${quote(solver.name)}, with different code, settings or time limits. ` +
            "Settings in brackets, as in vns[effort=max], give a column a name of its own",
        );
    }
  });
  const { suite, seed, cold, memoryLimit, settings, code } = first;
  const drawn = parts.flatMap((part) => part.instances).filter(({ generator }) => generator);
  const instances = first.instances.map((one) => ({
    ...one,
    generator: one.generator ?? drawn.find(({ hash }) => hash === one.hash)?.generator,
  }));
  const solvers = [...configurations.values()].map(({ entrant }) => entrant);
  return experimentOf({ suite, seed, runs, exactRuns, cold, memoryLimit, settings, code, instances, solvers });
}
