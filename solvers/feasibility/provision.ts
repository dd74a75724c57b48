import { mayHaveCounts } from "../../core/bounds/section-counts.js";
import { indexInstance } from "../../core/indexed-instance.js";
import { countingCauses } from "../../instances/checker/causes.js";
import { numberedRooms, usualRoom } from "../../instances/generator/sizing.js";
import { limitsOf, withLimits } from "../../instances/problem/courses.js";
import { type Instance, SLOT_COUNT, withForbidden } from "../../instances/problem/instance.js";
import { coursesUnder } from "../../instances/problem/numbering.js";
import { type MipRequest, UNLIMITED } from "../../models/backends/backend.js";
import { loadHighs, solveWithHighs } from "../../models/backends/highs.js";
import { type Additions, resourcesOf } from "../../models/teaching/resources.js";
import { hasPlan, isPlanFound } from "./decide.js";

/** Which resources may grow: the teachers of these subjects, the extra rooms, and with `loads` all else that limits sections. */
export interface OpenResources {
  readonly subjects: readonly string[];
  readonly rooms: boolean;
  /** The subjects that an added room may not teach. */
  readonly forbidden?: readonly string[];
  readonly loads?: boolean;
}

/** A school finds a room more easily than a teacher, and a teacher takes one more section more easily still. */
const [TEACHER_PRICE, ROOM_PRICE, SECTION_PRICE] = [3, 2, 1];

/** Past this many, it is likelier that no number of rooms will do. */
const MOST_ROOMS_TRIED = 6;

/** The cheapest additions that give the instance a plan; "none" if no such additions do; "unknown" on a time-out. */
export async function leastAdditions(
  instance: Instance,
  open: OpenResources,
  request: MipRequest = UNLIMITED,
  isBare = false,
): Promise<Additions | "none" | "unknown"> {
  const limits = limitsOf(instance);
  const forbidden = (open.forbidden ?? []).flatMap((subject) => coursesUnder(instance, subject));
  const { model, decode } = resourcesOf(instance, {
    teacherPrices: limits.map(({ subject, tier }) =>
      (tier === null ? open.subjects.includes(subject) : open.loads) ? TEACHER_PRICE : null,
    ),
    sectionPrices: limits.map(() => (open.loads ? SECTION_PRICE : null)),
    room: open.rooms ? { price: ROOM_PRICE, max: usualRoom(instance).max, forbidden } : undefined,
    isBare,
  });
  const { values, infeasible, stopped } = await solveWithHighs(model, request);
  if (infeasible) return "none";
  return stopped ? "unknown" : decode(values!);
}

/** The instance with the least additions that give it a plan, or unchanged if none can. */
export async function makeFeasible(instance: Instance, open: OpenResources, onWork?: () => void): Promise<Instance> {
  const request = { ...UNLIMITED, onWork };
  const rooms = await roomsThatSuffice(instance, open, request);
  const none = limitsOf(instance).map(() => 0);
  if (rooms === "none") return instance;
  const additions =
    rooms === null ? await leastAdditions(instance, open, request, true) : { teachers: none, sections: none, rooms };
  return typeof additions === "string" ? instance : withAdditions(instance, additions, open);
}

/**
 * The model can take a minute to find a plan that a search finds at once. So this tries ever more rooms, for as long as
 * nothing else could be as cheap: the answer is then the model's only optimum. Null where the model must choose.
 */
async function roomsThatSuffice(
  instance: Instance,
  open: OpenResources,
  request: MipRequest,
): Promise<number | "none" | null> {
  const rival = open.loads ? SECTION_PRICE : open.subjects.length > 0 ? TEACHER_PRICE : Infinity;
  if (rival === Infinity && !open.rooms) return "none";
  if (instance.version > 3) return null;
  const adding = (rooms: number, staff: number): Instance => {
    const each = limitsOf(instance).map(() => staff);
    return withAdditions(instance, { teachers: each, sections: each, rooms }, open);
  };
  const isRuledOut = (tried: Instance): boolean =>
    countingCauses(tried).length > 0 || !mayHaveCounts(indexInstance(tried));
  // Rooms that no number of teachers could stand in for have no rival.
  let needed = 0;
  for (let rooms = 0; (rooms - needed) * ROOM_PRICE < rival && rooms <= (open.rooms ? MOST_ROOMS_TRIED : 0); rooms++) {
    const tried = adding(rooms, 0);
    if (!isRuledOut(tried)) {
      if (isPlanFound(tried) || hasPlan(await loadHighs(), indexInstance(tried), request)) return rooms;
    } else if (isRuledOut(adding(rooms, SLOT_COUNT * tried.rooms.length))) needed = rooms + 1;
  }
  return null;
}

function withAdditions(instance: Instance, additions: Additions, open: OpenResources): Instance {
  const { teachers, sections, rooms } = additions;
  const added = numberedRooms("extra", rooms, usualRoom(instance), instance.rooms);
  return {
    ...withLimits(instance, (limit, l) => ({
      teachers: limit.teachers + teachers[l],
      sections: limit.sections + sections[l],
    })),
    rooms: [...instance.rooms, ...added.map((room) => withForbidden(room, open.forbidden ?? []))],
  };
}
