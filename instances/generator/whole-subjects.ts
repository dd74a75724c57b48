import { groupBy } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { type Random, shuffled } from "../../support/random.js";
import { forbiddenIn, type Instance, SLOT_COUNT } from "../problem/instance.js";
import { freeCandidates, withWhole } from "../problem/whole.js";

/** So many classes take whole all that they fix, as far as their rooms' own rules allow. Unless `isStated`, fewer will do. */
export function withWholeClasses(instance: Instance, count: number, isStated: boolean, random: Random): Instance {
  if (count === 0) return instance;
  const possible = freeCandidates(instance).filter(
    ({ room, subject }) => !forbiddenIn(instance, room).includes(subject),
  );
  const classes = shuffled(random, [...groupBy(possible, ({ room }) => room)]);
  if (isStated && classes.length < count)
    throw new InputError(
      `whole: only ${classes.length} of the classes fix a subject that they could take whole, and not ${count}`,
    );
  const drawn = new Map(classes.slice(0, count));
  return withWhole(instance, (room) => {
    const fixed = drawn.get(room)?.map(({ subject }) => subject) ?? [];
    return fixed.slice(0, SLOT_COUNT - (room.required ?? []).filter((subject) => !fixed.includes(subject)).length);
  });
}
