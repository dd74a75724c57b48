import { chosenCourses, courseNumbers, coursesOf } from "../../instances/problem/courses.js";
import { adminRooms, type Instance, type Student, withClasses } from "../../instances/problem/instance.js";
import { groupBy, sum } from "../../support/arrays.js";

/** Puts each student without a class in the one, with a seat left if any has, whose students share most of their subjects. */
export function placeLateJoiners(instance: Instance): Instance {
  const members = groupBy(instance.students, (student) => student.class);
  const numberOf = courseNumbers(instance);
  const coursesOfStudent = (student: Student): number[] => chosenCourses(instance, student).map(numberOf);
  const classes = adminRooms(instance).map((room) => {
    const own = members.get(room.id) ?? [];
    const takers = coursesOf(instance).map(() => 0);
    for (const k of own.flatMap(coursesOfStudent)) takers[k]++;
    return { room, size: own.length, takers };
  });
  const place = (courses: readonly number[]): string => {
    const appeal = ({ room, size, takers }: (typeof classes)[number]): number =>
      (size < room.min ? 10 : 0) -
      10 * Math.max(0, size + 1 - room.max) +
      sum(courses.map((k) => takers[k])) / Math.max(1, size);
    const best = classes.reduce((leader, candidate) => (appeal(candidate) > appeal(leader) ? candidate : leader));
    best.size++;
    for (const k of courses) best.takers[k]++;
    return best.room.id;
  };
  return withClasses(
    instance,
    instance.students.map((student) => student.class ?? place(coursesOfStudent(student))),
  );
}
