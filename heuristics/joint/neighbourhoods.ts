// The neighbourhoods of the joint search: those of `vns`, and two that concern classes.
import { combinationsOf } from "../../core/indexed-instance.js";
import { startingCourses } from "../../core/rooms.js";
import type { Design } from "../../core/slotting.js";
import { ALL_SLOTS, SLOT_COUNT } from "../../instances/problem/instance.js";
import { type Group, maskOf, SHUT } from "../../instances/problem/numbering.js";
import type { FixingTarget } from "../../instances/problem/policies.js";
import { atSlot, roomAt, slotAt } from "../../instances/problem/strides.js";
import { bitCount } from "../../support/arrays.js";
import { pick, type Random, randomInt, shuffled } from "../../support/random.js";
import { spreadOverSlots } from "../paper/construct.js";
import { Neighbours } from "../vns/neighbourhoods.js";
import type { ClassLayout } from "./class-layout.js";

export class ClassNeighbourhoods {
  /** Whether the target asks for any fixed subject. */
  readonly fixes: boolean;
  private readonly combinations: readonly Group[];
  /** By room. */
  private readonly unteachable: readonly number[][];
  private readonly neighbours: Neighbours;

  constructor(
    private readonly layout: ClassLayout,
    private readonly target: FixingTarget,
    private readonly random: Random,
  ) {
    this.combinations = combinationsOf(layout.indexed);
    const { rooms, demand } = layout.indexed;
    this.unteachable = rooms.map(({ teachable }) => [...demand.keys()].filter((k) => !teachable.includes(k)));
    this.neighbours = new Neighbours(layout, random, layout.hasSlots ? [] : ["swap", "chain"]);
    this.fixes = layout.missOf(target) > 0;
  }

  /** Goes to a random neighbour. False if it changed nothing or broke a rule within a room; either way, undo or commit next. */
  propose(): boolean {
    const { layout, random } = this;
    if (this.fixes && random() < 0.25) return this.refix();
    if (random() < 0.3) this.adopt();
    else this.neighbours.propose();
    if (layout.changeCount === 0 || !layout.changesAreLegal()) return false;
    if (!this.fixes) return true;
    for (const room of layout.adminRooms) layout.fixed[room] &= maskOf(this.fixableIn(room));
    for (let i = 0; i < SLOT_COUNT && layout.missOf(this.target) > 0; i++)
      this.fixIn(random() < 0.7 ? Math.floor(layout.changed[randomInt(random, layout.changeCount)] / SLOT_COUNT) : -1);
    return true;
  }

  /** Classes for the commonest combinations, roughly. */
  start(): Design {
    const { layout, random, combinations } = this;
    const { rooms, studentCount } = layout.indexed;
    const offerings = new Int8Array(rooms.length * SLOT_COUNT).fill(SHUT);
    const fixed = new Int32Array(rooms.length);
    const waiting = combinations.map(({ size }) => size * (0.8 + 0.4 * random()));
    for (const room of shuffled(random, [...rooms.keys()])) {
      const { admin, min } = rooms[room];
      const required = rooms[room].required.map((tiers) => pick(random, tiers));
      offerings.set(required, atSlot(room, 0));
      if (!admin) continue;
      const appeal = (c: number): number =>
        waiting[c] + studentCount * required.filter((k) => combinations[c].courses.includes(k)).length;
      const c = [...combinations.keys()].reduce((best, next) => (appeal(next) > appeal(best) ? next : best));
      const taught = startingCourses(rooms[room], required, combinations[c].courses);
      offerings.set(shuffled(random, taught), atSlot(room, 0));
      if (this.fixes && waiting[c] >= min) fixed[room] = maskOf(taught) & maskOf(combinations[c].courses);
      waiting[c] -= studentCount / layout.adminRooms.length;
    }
    spreadOverSlots(layout.indexed, offerings);
    return { offerings, fixed };
  }

  /** A room turns to the courses of some students. Half the time, another room takes over each course that it drops. */
  private adopt(): void {
    const { layout, random } = this;
    const room = pick(random, layout.adminRooms);
    const [one, other] = [pick(random, this.combinations), pick(random, this.combinations)];
    const { courses } = one.size > other.size ? one : other;
    const gained = shuffled(random, courses).filter((k) => !layout.teaches(room, k));
    for (const slot of ALL_SLOTS) {
      const dropped = layout.courseAt(room, slot);
      if (courses.includes(dropped)) continue;
      const taken = gained.pop()!;
      const givers = [...layout.offerings.keys()].filter((at) => layout.offerings[at] === taken);
      layout.set(room, slot, taken);
      if (givers.length === 0 || random() < 0.5) continue;
      const at = pick(random, givers);
      layout.set(roomAt(at), slotAt(at), dropped);
    }
  }

  /** One class fixes a course less, and then another one more if the target needs it. */
  private refix(): boolean {
    const { layout, random, target } = this;
    const room = pick(random, layout.adminRooms);
    if (layout.missOf(target) === 0 || random() < 0.5) layout.fixed[room] &= ~(1 << pick(random, this.fixableIn(room)));
    if (layout.missOf(target) > 0) this.fixIn(-1);
    return true;
  }

  /** One more course in this room if it is an admin room with one left to fix, and otherwise in any. */
  private fixIn(wanted: number): void {
    const { layout, random } = this;
    const looseIn = (room: number): number[] => this.fixableIn(room).filter((k) => !(layout.fixed[room] & (1 << k)));
    const open = layout.adminRooms.filter(
      (room) => bitCount(layout.fixed[room]) < SLOT_COUNT && looseIn(room).length > 0,
    );
    if (open.length === 0) return;
    const room = open.includes(wanted) ? wanted : pick(random, open);
    layout.fixed[room] |= 1 << pick(random, looseIn(room));
  }

  /** A course that all of a class take is nearly always best taught in its room, unless it may never be. */
  private fixableIn(room: number): number[] {
    const { layout } = this;
    return [layout.courseAt(room, 0), layout.courseAt(room, 1), layout.courseAt(room, 2), ...this.unteachable[room]];
  }
}
