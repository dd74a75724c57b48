// Puts a school's own rooms in the place of the assumed ones.
import { type SizeRange, usualRoom } from "../../../instances/generator/sizing.js";
import { hasSpecialRooms } from "../../../instances/problem/courses.js";
import {
  adminRooms,
  type Instance,
  type Room,
  roomName,
  SLOT_COUNT,
  withForbidden,
} from "../../../instances/problem/instance.js";
import { groupBy } from "../../../support/arrays.js";
import { quote } from "../../../support/errors.js";
import type { Voice } from "../tables/voice.js";
import type { ListedRoom } from "./room-entries.js";

/** For students without classes: one for each home room, or else the usual number, raised until the rooms seat everybody. */
export function classesFor(listed: readonly ListedRoom[], instance: Instance, maxSize = Infinity): number {
  const homes = listed.filter(({ home }) => home !== undefined).length;
  if (homes > 0) return homes;
  const seats = byFitness(listed, instance).map((room) => Math.min(room.seats ?? Infinity, maxSize));
  let [classes, seated] = [0, 0];
  while (classes < seats.length && (classes < adminRooms(instance).length || seated < instance.students.length))
    seated += seats[classes++];
  return Math.max(1, classes);
}

/** The rooms that could be a class's home, those that may teach most first, and otherwise in the list's order. */
function byFitness(listed: readonly ListedRoom[], { subjects }: Instance): ListedRoom[] {
  const fit = listed.filter((room) => room.subjects.length >= Math.min(subjects.length, SLOT_COUNT + 1));
  return fit.sort((a, b) => b.subjects.length - a.subjects.length);
}

/**
 * A class keeps its label as its room's id, since that is what its students carry, and the room's own name goes beside it.
 * `stated` are the sizes that the user gave.
 */
export function furnish(
  instance: Instance,
  listed: readonly ListedRoom[],
  stated: Partial<SizeRange>,
  voice: Voice,
): Instance {
  const members = groupBy(instance.students, (student) => student.class);
  const hasClasses = instance.students.some((student) => student.class !== undefined);
  const classes = adminRooms(instance);
  const homes = new Map<Room, ListedRoom>();
  const given = listed.filter(({ home }) => home !== undefined);
  classes.forEach((room, i) => {
    const namesake = listed.find(({ name, home }) => home === undefined && name === roomName(room));
    const own = hasClasses ? (given.find(({ home }) => home === room.id) ?? namesake) : given[i];
    if (own) homes.set(room, own);
  });

  const sizeOf = ({ id }: Room): number => members.get(id)?.length ?? instance.students.length / classes.length;
  const homeless = classes.filter((room) => !homes.has(room));
  const free = byFitness(listed, instance).filter((room) => ![...homes.values()].includes(room));
  if (free.length < homeless.length)
    throw voice.refusal(
      `${classes.length} classes each need a room of their own, but only ${homes.size + free.length} of these can be one`,
      `${classes.length} 个班各需一间本班教室，但表中只有 ${homes.size + free.length} 间可用`,
    );
  for (const room of homeless.toSorted((a, b) => sizeOf(b) - sizeOf(a))) {
    const roomy = free.find(({ seats = Infinity }) => seats >= sizeOf(room));
    homes.set(room, roomy ?? free.reduce((best, next) => (next.seats! > best.seats! ? next : best)));
    free.splice(free.indexOf(homes.get(room)!), 1);
  }
  // Rooms that are alike go to the classes in order, as a school would have it.
  const kindOf = (room: Room): string => `${homes.get(room)!.seats} ${homes.get(room)!.subjects.join()}`;
  for (const alike of groupBy(homeless, kindOf).values()) {
    const rooms = listed.filter((one) => alike.some((room) => homes.get(room) === one));
    alike.forEach((room, i) => homes.set(room, rooms[i]));
  }
  if (hasClasses && homeless.length > 0) {
    const pairs = voice.list(homeless.map((room) => `${quote(room.id)} → ${quote(homes.get(room)!.name)}`));
    voice.note(
      `The list gives these classes no room of their own, so each takes one that seats it: ${pairs}. A column Home class changes that.`,
      `表中没有写明以下班级的本班教室，已按座位数安排：${pairs}。可加“班级”一列指定。`,
    );
  }

  const usual = usualRoom(instance);
  const ids = new Set(
    hasClasses ? classes.map(({ id }) => id) : given.slice(0, classes.length).map(({ home }) => home),
  );
  const ownId = (name: string): string => (ids.has(name) ? ownId(`${name}*`) : (ids.add(name), name));
  const roomOf = ({ name, seats, subjects }: ListedRoom, id: string, kind: Room["kind"], like: Partial<Room>): Room => {
    const max = seats === undefined ? (like.max ?? usual.max) : Math.min(seats, stated.max ?? seats);
    return withForbidden(
      {
        id,
        ...(name !== id && { name }),
        kind,
        min: Math.min(like.min ?? usual.min, max),
        max,
        required: like.required,
        ...(instance.version > 3 && { whole: like.whole }),
      },
      instance.subjects.flatMap((subject) => (subjects.includes(subject.id) ? [] : subject.id)),
    );
  };
  const rooms = [
    ...classes.map((room) => {
      const own = homes.get(room)!;
      return roomOf(own, hasClasses ? room.id : (own.home ?? ownId(own.name)), "admin", room);
    }),
    ...listed
      .filter((room) => ![...homes.values()].includes(room))
      .map((room) => roomOf(room, ownId(room.name), "extra", {})),
  ];
  const isRaised = instance.version < 3 && hasSpecialRooms({ version: 3, rooms });
  return { ...instance, version: isRaised ? 3 : instance.version, rooms };
}
