import { InputError, quote } from "../../support/errors.js";
import { type Random, shuffled } from "../../support/random.js";
import { adminRooms, type Instance, withForbidden } from "../problem/instance.js";

// Subjects that only some rooms may teach, such as technology in the computer room.

/**
 * `counts` gives by subject the number of rooms that may teach it. Extra rooms come first, since a laboratory is home to
 * nobody, and each subject starts at the next of them. Admin rooms are drawn at random.
 */
export function withSpecialRooms(
  instance: Instance,
  counts: Readonly<Record<string, number>>,
  random: Random,
): Instance {
  const ids = instance.subjects.map(({ id }) => id);
  const unknown = Object.keys(counts).find((id) => !ids.includes(id));
  if (unknown !== undefined)
    throw new InputError(`special rooms: no subject ${quote(unknown)}; the subjects are ${ids.join(", ")}`);
  const extra = instance.rooms.filter(({ kind }) => kind === "extra");
  const special = ids.filter((id) => counts[id] < instance.rooms.length);
  if (special.length === 0) return instance;
  const equipped = special.map((id, i) => {
    const inTurn = extra.map((_, at) => extra[(i + at) % extra.length]);
    return [...inTurn, ...shuffled(random, adminRooms(instance))].slice(0, counts[id]);
  });
  const rooms = instance.rooms.map((room) =>
    withForbidden(
      room,
      special.filter((_, i) => !equipped[i].includes(room)),
    ),
  );
  return { ...instance, version: 3, rooms };
}
