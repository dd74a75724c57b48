import { adminRooms, type Instance, withClasses } from "../instances/problem/instance.js";
import { groupBy, sum } from "../instances/support/arrays.js";

/** Puts each student without a class in the one, with a seat left if any has, whose students share most of their subjects. */
export function placeLateJoiners(instance: Instance): Instance {
  const members = groupBy(instance.students, (student) => student.class);
  const classes = adminRooms(instance).map((room) => {
    const own = members.get(room.id) ?? [];
    const takers = new Map(
      instance.subjects.map(({ id }) => [id, own.filter(({ subjects }) => subjects.includes(id)).length]),
    );
    return { room, size: own.length, takers };
  });
  const place = (subjects: readonly string[]): string => {
    const appeal = ({ room, size, takers }: (typeof classes)[number]): number =>
      (size < room.min ? 10 : 0) -
      10 * Math.max(0, size + 1 - room.max) +
      sum(subjects.map((id) => takers.get(id)!)) / Math.max(1, size);
    const best = classes.reduce((leader, candidate) => (appeal(candidate) > appeal(leader) ? candidate : leader));
    best.size++;
    for (const id of subjects) best.takers.set(id, best.takers.get(id)! + 1);
    return best.room.id;
  };
  return withClasses(
    instance,
    instance.students.map((student) => student.class ?? place(student.subjects)),
  );
}
