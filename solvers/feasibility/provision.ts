import { numberedRooms, usualRoom } from "../../instances/generator/sizing.js";
import { indexInstance } from "../../instances/indexed/indexed-instance.js";
import type { Instance } from "../../instances/problem/instance.js";
import { type MipRequest, UNLIMITED } from "../../models/backends/backend.js";
import { solveWithHighs } from "../../models/backends/highs.js";
import { type Additions, resourcesModel } from "../../models/teaching/resources.js";

/** Which resources may grow: the teachers of these subjects, and the extra rooms. */
export interface OpenResources {
  readonly subjects: readonly string[];
  readonly rooms: boolean;
}

/** A school finds a room more easily than a teacher. */
const [TEACHER_PRICE, ROOM_PRICE] = [3, 2];

/** The cheapest additions that give the instance a plan; "none" if no such additions do; "unknown" on a time-out. */
export async function leastAdditions(
  instance: Instance,
  open: OpenResources,
  request: MipRequest = UNLIMITED,
): Promise<Additions | "none" | "unknown"> {
  const { model, decode } = resourcesModel(indexInstance(instance), {
    teacherPrices: instance.subjects.map(({ id }) => (open.subjects.includes(id) ? TEACHER_PRICE : null)),
    room: open.rooms ? { price: ROOM_PRICE, max: usualRoom(instance).max } : undefined,
  });
  const { values, bound, infeasible } = await solveWithHighs(model, request);
  if (infeasible) return "none";
  return values && bound !== null && model.objectiveAt(values) < bound + 0.5 ? decode(values) : "unknown";
}

/** The instance with the least additions that give it a plan, or unchanged if none can. */
export async function makeFeasible(instance: Instance, open: OpenResources): Promise<Instance> {
  const additions = await leastAdditions(instance, open);
  return typeof additions === "string" ? instance : withAdditions(instance, additions);
}

function withAdditions(instance: Instance, { teachers, rooms }: Additions): Instance {
  return {
    ...instance,
    subjects: instance.subjects.map((subject, k) => ({ ...subject, teachers: subject.teachers + teachers[k] })),
    rooms: [...instance.rooms, ...numberedRooms("extra", rooms, usualRoom(instance), instance.rooms)],
  };
}
