// The certificate checker. It solves nothing and searches nothing, and trusts neither the file nor whatever wrote it.
import { z } from "zod";
import { attempt, quote } from "../../support/errors.js";
import { contentOf } from "../formats/plain-format.js";
import { type Instance, TOLERANCE } from "../problem/instance.js";
import { refuseWholeRules } from "../problem/whole.js";
import { Claim } from "./claim.js";
import { Counts } from "./counts.js";
import { linesIn, Refusal } from "./lines.js";
import { Proof } from "./proof.js";

/** A cost may be summed in another order than its bound was, which changes its last two bits. */
const LAST_BITS = 4 * Number.EPSILON;

/** A bound of null claims that there is no plan. */
const headSchema = z.looseObject({ version: z.literal(1), instance: z.string(), bound: z.number().nullable() });
export type Head = z.infer<typeof headSchema>;

/** A bound of Infinity means that there is no plan. */
export type Certified = { readonly bound: number; readonly fault?: undefined } | { readonly fault: string };

/** `instanceFor` gives the instance, with its classes, from the digest that the certificate names. */
export async function checkCertificate(path: string, instanceFor: (digest: string) => Instance): Promise<Certified> {
  let [number, bound] = [0, 0];
  let proof: Proof | undefined;
  try {
    for await (const lines of linesIn(path))
      for (const line of lines) {
        number++;
        const value: unknown = attempt(() => JSON.parse(line));
        const fault = proof?.follow(value);
        if (fault) throw new Refusal(`line ${number}: ${fault}`);
        if (proof) continue;
        const head = headOf(value);
        const instance = instanceFor(head.instance);
        refuseWholeRules(instance, "certificates do");
        if (head.instance !== contentOf(instance)) throw new Refusal("line 1: it was made for another instance");
        const claim = new Claim(instance, head.bound ?? Infinity);
        [bound, proof] = [claim.bound, new Proof(new Counts(instance), claim)];
      }
    if (!proof?.isFinished) throw new Refusal(`it ends after line ${number}, before its proof does`);
    return { bound };
  } catch (error) {
    if (error instanceof Refusal) return { fault: `${path}: ${error.message}` };
    throw error;
  }
}

/** What a certified bound proves beside the objective of a valid plan, if there is one. */
export function certifiedStatus(
  bound: number,
  objective: number | null,
): "optimal" | "feasible" | "infeasible" | "unknown" {
  if (objective === null) return bound === Infinity ? "infeasible" : "unknown";
  return objective - bound <= Math.min(TOLERANCE, LAST_BITS * objective) ? "optimal" : "feasible";
}

function headOf(value: unknown): Head {
  const { data: head, error } = headSchema.safeParse(value);
  if (head && (head.bound ?? 0) >= 0) return head;
  const { version } = error?.issues[0].path[0] === "version" ? (value as { version?: unknown }) : {};
  throw new Refusal(
    version === undefined
      ? 'line 1: expected "version", "instance", and a "bound" of at least 0'
      : `line 1: this release reads certificates of version 1, not ${quote(version)}`,
  );
}
