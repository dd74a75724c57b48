// Where the search starts from: menus that are good if slots are ignored, dealt into slots at random.
import { lowestMenus, type MenuList } from "../../core/bounds/menus.js";
import type { IndexedInstance } from "../../core/indexed-instance.js";
import { startingCourses } from "../../core/rooms.js";
import { TOLERANCE } from "../../instances/problem/instance.js";
import { lineUpOf } from "../../instances/problem/strides.js";
import { type Random, shuffled } from "../../support/random.js";
import { randomOfferings, spreadOverSlots } from "../paper/construct.js";
import { anneal } from "./anneal.js";
import type { Layout } from "./layout.js";
import { descendMenu } from "./menu-descent.js";
import { TRADES } from "./neighbourhoods.js";

const MENUS_LISTED = 100;
const MENU_NODES = 50_000;
/** The other starts come from random courses, since the best plan's menu need not be among those listed. */
const LISTED_SHARE = 0.7;
/** Where rooms differ in size, most descents end above the lowest menu. */
const DESCENTS_TO_TRUST = 15;
/** In moves. */
const NEAR_LOWEST = 3;
const FAR_ABOVE_MENUS = 15;

/** The paths of three changes grow with the cube of the courses, and past so many one descent would take a whole budget. Annealing does most of it there. */
const MOST_COURSES_FOR_PATHS = 14;
const MENU_SCHEDULE = { neighbourhoods: TRADES, steps: 400, heat: 2 };
/** In moves. It is low so that a course may give up a section before it gains another. */
const SOFT_SEAT = 3;

export class Starts {
  work = 0;
  private list: MenuList | null = null;
  private lowestMet = Infinity;
  private descentsInVain = 0;

  constructor(
    private readonly layout: Layout,
    private readonly random: Random,
  ) {}

  /** It uses the layout as scratch. A listed menu is hopeful while its bound is below `record`. */
  next(record: number): Int8Array {
    const { layout, random } = this;
    const { indexed } = layout;
    const hopeful = this.list?.menus.filter(({ bound }) => bound < record - TOLERANCE) ?? [];
    // Squaring favours the lowest.
    if (hopeful.length > 0 && random() < LISTED_SHARE)
      layout.load(hopeful[Math.floor(random() ** 2 * hopeful.length)].offerings);
    else this.seekMenu(record);
    const offerings = Int8Array.from(
      indexed.rooms.flatMap((_, r) => shuffled(random, [...lineUpOf(layout.offerings, r)])),
    );
    spreadOverSlots(indexed, offerings);
    return offerings;
  }

  /**
   * Descends from random courses to a low menu. While the record rests on the lowest menu met, only a lower one can
   * help, and descents cost far less than rounds: so they go on until one is found or the lowest is trusted.
   */
  private seekMenu(record: number): void {
    const { layout, random } = this;
    const costOf = (): number => layout.slotFreeBound(1e5) + 1e8 * layout.unstaffable;
    const isStuck = !this.isListComplete && record < this.lowestMet + NEAR_LOWEST;
    do {
      layout.load((this.lowestMet === Infinity ? favouriteCourses : randomOfferings)(layout.indexed, random));
      const hasManyCourses = layout.courseCount > MOST_COURSES_FOR_PATHS;
      if (hasManyCourses) {
        const softCostOf = (): number => layout.slotFreeBound(SOFT_SEAT) + 1e8 * layout.unstaffable;
        this.work += anneal(layout, MENU_SCHEDULE, softCostOf, -Infinity, random) / 2;
      }
      this.work += descendMenu(layout, costOf, hasManyCourses ? 2 : 3, random);
      this.descentsInVain = costOf() < this.lowestMet ? 0 : this.descentsInVain + 1;
      this.lowestMet = Math.min(this.lowestMet, costOf());
    } while (isStuck && costOf() > record - TOLERANCE && this.descentsInVain < DESCENTS_TO_TRUST);
  }

  get isListComplete(): boolean {
    return this.list !== null && this.list.completeBelow > -Infinity;
  }

  /** Lists the menus that could beat a new record, unless an earlier list is complete already, or the next would fail as it did. */
  listMenusBelow(record: number): void {
    if (this.isListComplete || (this.list && record > this.list.menus[0]?.bound + FAR_ABOVE_MENUS)) return;
    this.list = lowestMenus(this.layout.indexed, record, MENUS_LISTED, MENU_NODES);
    this.work += this.list.nodes / 4;
  }

  /** No plan costs less than this. With too many menus to list, it is only the lowest that was met, and no proof. */
  get floor(): number {
    if (!this.list) return 0;
    const { menus, completeBelow } = this.list;
    const trusted = this.descentsInVain < DESCENTS_TO_TRUST ? 0 : this.lowestMet;
    return Math.min(menus[0]?.bound ?? Infinity, this.isListComplete ? completeBelow : trusted);
  }
}

/** Each room's required subjects, and in an admin room those that most of its students chose. */
function favouriteCourses(indexed: IndexedInstance, random: Random): Int8Array {
  const rooms = indexed.rooms.map((room) => {
    const { demand } = room;
    const required = room.required.map((courses) => courses.reduce((best, k) => (demand[k] > demand[best] ? k : best)));
    return startingCourses(
      room,
      required,
      shuffled(random, [...demand.keys()]).sort((a, b) => demand[b] - demand[a]),
    );
  });
  return Int8Array.from(rooms.flat());
}
