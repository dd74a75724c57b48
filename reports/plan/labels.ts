// The words of a plan's tables and grid, in both languages.
import { courseName } from "../../instances/problem/courses.js";
import { chineseName } from "../../instances/problem/subjects.js";
import type { Language } from "../../support/wording.js";

const ENGLISH = {
  plan: "Class plan",
  classes: "Admin classes",
  teachers: "Teachers",
  room: "Room",
  subject: "Subject",
  size: "Size",
  sources: "Other classes",
  class: "Class",
  fixed: "Fixed subjects",
  status: "Status",
  objective: "Objective",
  bound: "Lower bound",
  moves: "Moves",
  shortfall: "Shortfall",
  mixed: "Mixed sections",
  fewestMixed: "Fewest at this cost (proven)",
  mixedBound: "Lower bound on those",
  maxSources: "Most other classes in a section",
  extraRooms: "Extra rooms used",
  detachable: "Sections free to leave their slot",
  available: "Available",
  atOnce: "Needed at once",
  atOnceDetached: "Once free sections leave",
  sectionCount: "Sections",
  mostSections: "Most sections",
  optimal: "optimal (proven)",
  feasible: "feasible (not proven optimal)",
  teacher: "Teacher",
  nobody: "nobody",
  grid: "Rooms and slots",
  gridNote:
    "Each cell gives the subject and its size. A shaded section is mixed, and +n counts the other classes that send it students.",
  freeNote: "* A whole section that no home student leaves: it can be timetabled outside its slot.",
  slot: (slot: number): string => `Slot ${slot + 1}`,
  courseName,
};

export type Labels = typeof ENGLISH;

const CHINESE: Labels = {
  plan: "走班方案",
  classes: "行政班",
  teachers: "教师",
  room: "教室",
  subject: "科目",
  size: "人数",
  sources: "混班数",
  class: "班级",
  fixed: "固定科目",
  status: "状态",
  objective: "目标值",
  bound: "下界",
  moves: "走班人次",
  shortfall: "不足下限人次",
  mixed: "非整班数",
  fewestMixed: "非整班数的最小值（已证明）",
  mixedBound: "非整班数的下界",
  maxSources: "单个教学班最多混班数",
  extraRooms: "使用的额外教室",
  detachable: "可脱离时序的整班",
  available: "现有人数",
  atOnce: "同时需要",
  atOnceDetached: "整班脱离后",
  sectionCount: "教学班数",
  mostSections: "教学班上限",
  optimal: "最优（已证明）",
  feasible: "可行（未证明最优）",
  teacher: "教师",
  nobody: "缺",
  grid: "教室与时序",
  gridNote: "每格为科目及人数。着色的是混班，+n 表示有 n 个其他班级的学生前来上课。",
  freeNote: "* 整班且本班无人外出，可不受“同时上课”的约束另行排课。",
  slot: (slot) => `时序${slot + 1}`,
  courseName: chineseName,
};

export function labelsIn(language: Language): Labels {
  return language === "zh" ? CHINESE : ENGLISH;
}
