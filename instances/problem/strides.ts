// Solvers keep their tables in flat arrays. These functions name the positions in them. They hold the sizes as literals,
// so that the compiler turns each call back into the arithmetic.

/** In an array with an entry for each slot of each room, or likewise of each student or route. */
export const atSlot = (room: number, slot: number): number => room * 3 + slot;
export const roomAt = (at: number): number => (at / 3) | 0;
export const slotAt = (at: number): number => at % 3;

/** A view of one room's three entries. */
export const lineUpOf = (offerings: Int8Array, room: number): Int8Array =>
  offerings.subarray(atSlot(room, 0), atSlot(room + 1, 0));

/** In an array with an entry for each of the six orders of each group. */
export const atOrder = (group: number, order: number): number => group * 6 + order;
export const groupAt = (at: number): number => (at / 6) | 0;
export const orderAt = (at: number): number => at % 6;

/** A group has nine possible lessons: each of its three courses, by `position`, in each slot. */
export const LESSON_COUNT = 9;
export const lessonOf = (slot: number, position: number): number => slot * 3 + position;
export const atLesson = (group: number, lesson: number): number => group * 9 + lesson;
