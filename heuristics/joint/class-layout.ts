import { fixedIn } from "../../core/classes.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { adminPools } from "../../core/rooms.js";
import type { Design } from "../../core/slotting.js";
import { classRange, type SizeRange } from "../../instances/generator/sizing.js";
import { SLOT_COUNT } from "../../instances/problem/instance.js";
import { maskOf } from "../../instances/problem/numbering.js";
import { type FixingTarget, missOf } from "../../instances/problem/policies.js";
import { bitCount } from "../../support/arrays.js";
import type { Random } from "../../support/random.js";
import { Layout, mix } from "../vns/layout.js";

export function designOf({ indexed, offerings }: { indexed: IndexedInstance; offerings: Int8Array }): Design {
  return { offerings, fixed: Int32Array.from(indexed.rooms, (room) => maskOf(fixedIn(room))) };
}

/** The state that the joint search walks over: the sections, and the courses that each class is to fix. */
export class ClassLayout extends Layout implements Design {
  readonly fixed: Int32Array;
  readonly adminRooms: readonly number[];
  /** By room, the sizes that its class may have. */
  readonly ranges: readonly SizeRange[];
  private readonly committedFixed: Int32Array;
  /** By room, a number that like rooms share. */
  private readonly poolOf: Int32Array;

  /** @param hasSlots false to search menus, where a course's three cells are one. */
  constructor(
    indexed: IndexedInstance,
    readonly hasSlots: boolean,
    random: Random,
    classSizes?: SizeRange,
  ) {
    super(indexed, random);
    this.fixed = new Int32Array(this.roomCount);
    this.committedFixed = this.fixed.slice();
    this.adminRooms = adminPools(indexed).flat();
    this.ranges = indexed.rooms.map((room) => classRange(room, classSizes));
    this.poolOf = this.fixed.map((_, room) => room);
    for (const pool of adminPools(indexed)) for (const room of pool) this.poolOf[room] = pool[0];
  }

  /** Sections that lack a teacher. */
  get lacking(): number {
    return this.hasSlots ? this.unstaffed : this.unstaffable;
  }

  missOf(target: FixingTarget): number {
    return missOf(
      target,
      this.adminRooms.map((room) => bitCount(this.fixed[room])),
    );
  }

  snapshot(): Design {
    return { offerings: this.offerings.slice(), fixed: this.fixed.slice() };
  }

  restore({ offerings, fixed }: Design): void {
    this.fixed.set(fixed);
    this.load(offerings);
  }

  override commit(): void {
    super.commit();
    this.committedFixed.set(this.fixed);
  }

  override undo(): void {
    super.undo();
    this.fixed.set(this.committedFixed);
  }

  /** The same for any order of like rooms and, in a menu, of a room's courses. */
  override hash(which: 0 | 1): number {
    let hash = 0;
    for (let room = 0; room < this.roomCount; room++) {
      let own = mix(mix(this.poolOf[room] + 1 + which * 0x9e3779b9) + this.fixed[room]);
      const seed = own;
      for (let slot = 0; slot < SLOT_COUNT; slot++)
        own = (own + mix(seed + this.courseAt(room, slot) * SLOT_COUNT + (this.hasSlots ? slot : 0))) | 0;
      hash = (hash + mix(own)) | 0;
    }
    return hash & 0x3fffffff;
  }
}
