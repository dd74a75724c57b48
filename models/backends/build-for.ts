import { LinearModel, Outgrown } from "../linear/linear-model.js";
import { FREE_EDITIONS, isSizeLimited, refusal } from "./free-editions.js";
import { type BackendName, loadBackend } from "./index.js";

/** The back ends that this process has found to take any size. */
const licensed = new Set<string>();

/** A model of up to so many rows and variables is built in moments, and is left to the solver to refuse. */
const QUICKLY_BUILT = 10_000;

/** Gives up early on a model that the back end would refuse. Building all of it could use up the limit, and pass for a time-out. */
export async function buildFor<Built>(name: BackendName = "highs", build: () => Built): Promise<Built> {
  if (!FREE_EDITIONS[name] || licensed.has(name)) return build();
  try {
    return LinearModel.upTo(QUICKLY_BUILT, build);
  } catch (error) {
    if (!(error instanceof Outgrown)) throw error;
    if (await isSizeLimited(name, await loadBackend(name))) throw refusal(name, error.model, false);
    licensed.add(name);
    return build();
  }
}
