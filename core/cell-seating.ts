// Seats the students of one cell: one course in one slot. Cells stand alone once sections and orders are fixed.
import { sum } from "../support/arrays.js";
import type { IndexedInstance } from "./indexed-instance.js";

export interface SeatedSection {
  readonly room: number;
  readonly min: number;
  readonly max: number;
  /** Home students who stay. */
  stayers: number;
  /** By home room, the students who come from other classes. */
  readonly guests: Map<number, number>;
  size: number;
}

type Party = [homeRoom: number, students: number];
/** A size that a section must not pass, if the seating is to stay the cheapest. */
type SizeLimit = (section: SeatedSection) => number;

/**
 * The cheapest seating, by the closed form: home students stay up to `max`; movers fill rooms below `min`; then
 * other rooms' surplus over `min` does, at one move each. Among the cheapest it prefers few mixed sections, then few
 * source classes in a section, then even sizes. `takers` counts the cell's students by home room; they must fit.
 */
export function seatCell(
  indexed: IndexedInstance,
  rooms: readonly number[],
  takers: Map<number, number>,
): SeatedSection[] {
  const waiting = new Map(takers);
  const sections = rooms.map((room): SeatedSection => {
    const { min, max } = indexed.rooms[room];
    const stayers = Math.min(max, takers.get(room) ?? 0);
    waiting.set(room, (takers.get(room) ?? 0) - stayers);
    // At weight 0 a small section costs nothing, so no room needs filling.
    return { room, min: indexed.shortfallWeight > 0 ? min : 0, max, stayers, guests: new Map(), size: stayers };
  });
  const movers = [...waiting].filter(([, students]) => students > 0);
  if (indexed.shortfallWeight > 1) movers.push(...pullSurplus(sections, headcount(movers)));
  if (movers.length === 0) return sections;

  const moving = headcount(movers);
  // With too few movers to fill every room, a seat above min would leave shortfall elsewhere.
  const scarce = moving <= sum(sections.map(deficitOf));
  const ceiling = (section: SeatedSection): number => (scarce ? section.min : section.max);
  const hosts = chooseHosts(sections, moving, ceiling, scarce);
  dealParties(hosts, movers, ceiling);
  if (!scarce) fillDeficits(hosts);
  evenOut(hosts, (section) => (scarce ? 0 : section.min), ceiling);
  return sections;
}

const headcount = (parties: readonly Party[]): number => sum(parties.map(([, students]) => students));
const deficitOf = (section: SeatedSection): number => Math.max(0, section.min - section.size);

/** Takes from the fullest rooms first, which disturbs the fewest classes. */
function pullSurplus(sections: readonly SeatedSection[], moving: number): Party[] {
  let wanted = sum(sections.map(deficitOf)) - moving;
  const pulled: Party[] = [];
  for (const section of sections.toSorted((a, b) => b.size - b.min - (a.size - a.min))) {
    const students = Math.min(wanted, section.size - section.min);
    if (students <= 0) break;
    section.stayers -= students;
    section.size -= students;
    wanted -= students;
    pulled.push([section.room, students]);
  }
  return pulled;
}

/** The fewest sections that can take the movers: those that must be filled, then the roomiest. */
function chooseHosts(
  sections: readonly SeatedSection[],
  moving: number,
  ceiling: SizeLimit,
  scarce: boolean,
): SeatedSection[] {
  const spare = (section: SeatedSection): number => ceiling(section) - section.size;
  const hosts = scarce ? [] : sections.filter((section) => deficitOf(section) > 0);
  let seats = sum(hosts.map(spare));
  for (const section of sections.toSorted((a, b) => spare(b) - spare(a))) {
    if (seats >= moving) break;
    if (hosts.includes(section)) continue;
    hosts.push(section);
    seats += spare(section);
  }
  return hosts;
}

/** Largest party first, each kept together where it fits, and no host given more than its share of classes. */
function dealParties(hosts: readonly SeatedSection[], parties: readonly Party[], ceiling: SizeLimit): void {
  const share = Math.ceil(parties.length / hosts.length);
  for (const [home, students] of parties.toSorted((a, b) => b[1] - a[1])) {
    for (let left = students; left > 0;) {
      let best = hosts[0];
      let bestAppeal = -Infinity;
      for (const host of hosts) {
        const spare = ceiling(host) - host.size;
        if (spare <= 0) continue;
        const crowding = Math.max(0, host.guests.size + 1 - share);
        const appeal = -crowding * 1e13 + (spare >= left ? 1e12 : 0) + deficitOf(host) * 1e6 + spare;
        if (appeal > bestAppeal) [best, bestAppeal] = [host, appeal];
      }
      const seated = Math.min(left, ceiling(best) - best.size);
      if (seated <= 0) throw new Error("a slot has more students of a course than seats");
      addGuests(best, home, seated);
      left -= seated;
    }
  }
}

function fillDeficits(hosts: readonly SeatedSection[]): void {
  for (const needy of hosts)
    while (deficitOf(needy) > 0) {
      let best = { donor: needy, home: 0, students: 0, appeal: 0 };
      for (const donor of hosts)
        for (const [home, guests] of donor.guests) {
          const students = Math.min(guests, donor.size - donor.min, deficitOf(needy));
          const appeal = students > 0 ? students + (needy.guests.has(home) ? 1e6 : 0) : 0;
          if (appeal > best.appeal) best = { donor, home, students, appeal };
        }
      addGuests(best.donor, best.home, -best.students);
      addGuests(needy, best.home, best.students);
    }
}

/** Shifts guests between hosts while that lowers the most sources in a section or, at no more sources, evens sizes. */
function evenOut(hosts: readonly SeatedSection[], floor: SizeLimit, ceiling: SizeLimit): void {
  for (let changed = hosts.length > 1; changed;) {
    changed = false;
    const most = Math.max(...hosts.map((host) => host.guests.size));
    for (const from of hosts)
      for (const to of hosts) {
        if (from === to) continue;
        for (const [home, guests] of from.guests) {
          const movable = Math.min(guests, from.size - floor(from), ceiling(to) - to.size);
          const sources = to.guests.size + (to.guests.has(home) ? 0 : 1);
          const relieves = from.guests.size === most && sources < most && movable === guests;
          // Never into the most crowded rank, or two hosts could pass a party back and forth for ever.
          const mayJoin = to.guests.has(home) || sources < most;
          const students = relieves ? guests : mayJoin ? Math.min(movable, (from.size - to.size) >> 1) : 0;
          if (students <= 0) continue;
          addGuests(from, home, -students);
          addGuests(to, home, students);
          changed = true;
        }
      }
  }
}

function addGuests(section: SeatedSection, home: number, students: number): void {
  const total = (section.guests.get(home) ?? 0) + students;
  if (total > 0) section.guests.set(home, total);
  else section.guests.delete(home);
  section.size += students;
}
