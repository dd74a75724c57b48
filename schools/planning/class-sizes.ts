// A limit on the size of new classes. A room's own range is for its sections, and would allow classes of 35 and of 58 side by side.
import { classIdsOf } from "../../core/classes.js";
import { indexInstance } from "../../core/indexed-instance.js";
import { jointVns } from "../../heuristics/joint/vns.js";
import { jointCauses } from "../../instances/checker/causes.js";
import { checkClasses } from "../../instances/checker/check.js";
import { classRange, type SizeRange, usualSizes } from "../../instances/generator/sizing.js";
import { adminRooms, type Instance, SLOT_COUNT, withClasses } from "../../instances/problem/instance.js";
import { fixingAtLeast, POLICIES, type Policy } from "../../instances/problem/policies.js";
import { within } from "../../models/backends/backend.js";
import { inputError } from "../../support/errors.js";
import { seededRandom } from "../../support/random.js";
import type { LoadedSchool } from "../reading/load-school.js";

/** Of the mean class. */
const USUAL_SHARES = { min: 0.9, max: 1.1 };
const SEARCH_EFFORT = 3;

export interface ClassSizes extends SizeRange {
  readonly isStated: boolean;
}

/** Null where the rooms' own range is the only limit: the school has stated both its ends, or asks for the fewest moves. */
export function classSizesOf({ instance, settings, isRoster }: LoadedSchool, policy?: Policy): ClassSizes | null {
  const { minClassSize, maxClassSize, minSize, maxSize } = settings;
  if (minClassSize! > maxClassSize!)
    throw inputError(
      `--min-class-size ${minClassSize} is above --max-class-size ${maxClassSize}`,
      `--min-class-size ${minClassSize} 大于 --max-class-size ${maxClassSize}`,
    );
  if (minClassSize !== undefined || maxClassSize !== undefined)
    return { min: minClassSize ?? 0, max: maxClassSize ?? Infinity, isStated: true };
  if (!isRoster || policy === "fewest-moves" || (minSize !== undefined && maxSize !== undefined)) return null;
  return { ...usualSizes(instance.students.length / adminRooms(instance).length, USUAL_SHARES), isStated: false };
}

/** For stage 1, which reads a room's range as its class's. */
export function narrowed(instance: Instance, sizes: SizeRange): Instance {
  const rooms = instance.rooms.map((room) => (room.kind === "admin" ? { ...room, ...classRange(room, sizes) } : room));
  return { ...instance, rooms };
}

/** Classes within the sizes that are as good by the policy as the instance's own, and move as few students as a search can find. */
export function leastMoving(
  formed: Instance,
  classSizes: SizeRange,
  policy: Policy,
  seed: number,
  seconds: number,
): Instance {
  // Only free sections could give these students a plan, and fixed subjects are the best for that.
  if (jointCauses(formed).length > 0) return formed;
  const [{ fixedSubjects, classes }, indexed, { secondsLeft }] = [
    checkClasses(formed),
    indexInstance(formed),
    within(seconds),
  ];
  const threes = classes.filter(({ fixed }) => fixed.length === SLOT_COUNT).length;
  const found = jointVns(indexed, {
    target: {
      ...fixingAtLeast(policy === "fewest-moves" ? 0 : fixedSubjects),
      leastFixed: POLICIES[policy].leastFixed,
      threeSubjectClasses: policy === "three-first" ? threes : 0,
    },
    classSizes,
    starts: [indexed],
    random: seededRandom("class sizes", seed),
    effort: SEARCH_EFFORT,
    without: [],
    shouldStop: () => secondsLeft() <= 0,
  });
  return found ? withClasses(formed, classIdsOf(formed, found.indexed)) : formed;
}
