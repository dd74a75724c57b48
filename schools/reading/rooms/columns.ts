// The headings of a list of rooms, and what each column must hold.
import { isNumber, wholeNumber, yesOrNo } from "../tables/cells.js";
import type { OwnClasses } from "../tables/class-lists.js";
import type { Column } from "../tables/column.js";
import { type Field, type Fit, fitBy } from "../tables/fields.js";
import { gradeInTitle, isGrade } from "../tables/grades.js";
import { namedBy, type Vocabulary } from "../tables/headings.js";
import { subjectNamed } from "../tables/subject-names.js";
import type { TableKind } from "../tables/table.js";
import { ROOM_FIELDS, type RoomRole } from "./fields.js";
import { isOrdinaryKind, subjectsLeft, subjectsOfKind } from "./uses.js";

export const ROOMS: Vocabulary<RoomRole> = {
  patterns: [
    ["name", /^(教室|课室|房间|场地|场室)?名称?$|^(教室|课室|房间|场地|场室)$|^(class)?room(name)?$|^name$/],
    ["name", /^(教室|课室|房间|场地|门牌|房|室)(编号|号|代码)$|^room(no|number|id|code)$/],
    [
      "seats",
      /^(最大|最多)?(座位|座席|容量|可?容纳|可坐|限坐)(人数|数量|数|量)?$|^(教室容量|最大人数|最多人数|人数上限)$|^(max)?(seats?|capacity)$/,
    ],
    ["class", /^(所属|使用|固定|对应|所在|归属|本)?(行政)?班级?(名称)?$|^(home|admin)?class$|^home(room|of)?$/],
    ["type", /^(教室|场地|房间)?(类型|类别|性质|用途|功能|种类)$|^(room)?(type|kind|use)$/],
    [
      "not",
      /^(不可以?|不能|不得|不宜|禁止?|不).{0,3}(科目|学科|课程?|[上排教])$|^(maynot|cannot|cant|never)teach(es)?$|^(forbidden|excluded|banned|notallowed)(subjects)?$/,
    ],
    [
      "may",
      /^(可以?|能|仅|只能?|限|适用|允许|专用).{0,3}(科目|学科|课程?|[上排教])$|^(科目|学科)$|^(may|can)teach$|^(allowed|only|teaches|subjects?)(subjects)?$/,
    ],
    ["usable", /^(是否)?(可用|启用|可排课|参与排课|可走班)$|^状态$|^(available|usable|status)$/],
    ["building", /^(所在)?(教学楼|楼栋|楼宇|楼名|楼|建筑)(名称|号)?$|^(building|block)$/],
    ["grade", /^(所属|使用)?年级$|^(grade|year)$/],
  ],
  hints: [
    [
      "unrelated",
      /序号|楼层|面积|班主任|负责|管理|电话|设备|备注|说明|现有|实有|班级人数|floor|area|teacher|note|remark|min/,
    ],
    ["seats", /座|容|人数|桌|seat|capacity|size|max/],
    ["not", /(不|禁).*(科|课)|not|forbid|except/],
    ["may", /科目|学科|课程|subject|teach/],
    ["type", /类型|类别|type|kind/],
    ["class", /班|class(?!room)/],
    ["name", /教室|房间|场地|地点|位置|编号|room|name|^(id|no)$/],
  ],
};

/** NaN if the cell is no number of seats. */
export const seatsIn = (cell: string): number => wholeNumber(cell.replace(/\s*(个?座位?|个|seats?)$/i, ""));

/** Fewer or more seats than a classroom has, for telling seats from room numbers where no heading does. */
const [FEWEST_SEATS, MOST_SEATS] = [10, 100];
const isRoomName = (cell: string): boolean => /室|楼|房|馆|厅|room|lab|^[a-z]{1,2}-?\d{1,4}$/i.test(cell);

export function roomKind(named: readonly string[]): TableKind {
  const isNamed = namedBy(named);
  const hasFigure = ({ cells }: { cells: readonly string[] }): boolean => cells.some((cell) => seatsIn(cell) >= 0);
  return {
    vocabulary: ROOMS,
    entryRoles: ["name"],
    alsoHeadings: () => (cell) => isNamed(cell) || subjectNamed(cell) !== undefined,
    isEntry: (row) => hasFigure(row) && !row.cells.some((cell) => /[:：]/.test(cell)),
    mayBeEntry: hasFigure,
    readTitle(text, isAmongEntries) {
      const grade = gradeInTitle(text);
      return grade && (!isAmongEntries || isGrade(text)) ? { grade } : null;
    },
  };
}

export function roomFields({
  subjects,
  classes,
}: {
  subjects: readonly string[];
  classes: OwnClasses;
}): Record<RoomRole, Field<RoomRole>> {
  const isKind = (cell: string): boolean => isOrdinaryKind(cell) || subjectsOfKind(cell, subjects) !== undefined;
  const listsSubjects = (role: "may" | "not") => (column: Column<RoomRole>) =>
    fitBy(false, column.isHeaded(role) || column.share((cell) => subjectsLeft(cell, false, subjects) !== null) > 0.5);
  const fits: Record<RoomRole, (column: Column<RoomRole>) => Fit> = {
    name: (column) =>
      fitBy(
        column.tellsRowsApart && (column.roles.has("name") ? !column.isSerial : column.share(isRoomName) > 0.6),
        column.isHeaded("name") || column.tellsRowsApart,
      ),
    seats(column) {
      const isUsual = column.share((cell) => seatsIn(cell) >= FEWEST_SEATS && seatsIn(cell) <= MOST_SEATS) > 0.6;
      const isWhole = column.share((cell) => seatsIn(cell) >= 0) >= 0.5;
      return fitBy(column.heading ? isWhole && column.roles.has("seats") : isUsual && !column.isSerial, false);
    },
    class: (column) =>
      fitBy(
        column.holdsClassLabels,
        column.isHeaded("class") || column.share((cell) => classes.mentionsIn(cell)?.length === 1) > 0.6,
      ),
    type: (column) =>
      fitBy(
        !column.tellsRowsApart && column.share((cell) => isKind(cell) && !/\d/.test(cell)) > 0.8,
        column.share(isNumber) < 0.5,
      ),
    may: listsSubjects("may"),
    not: listsSubjects("not"),
    usable: (column) => fitBy(false, column.share((cell) => yesOrNo(cell) !== undefined || !isNumber(cell)) > 0.5),
    building: (column) => fitBy(!column.tellsRowsApart && column.share((cell) => /[楼栋]$/.test(cell)) > 0.8, true),
    grade: (column) => fitBy(column.share(isGrade) > 0.6, true),
  };
  return Object.fromEntries(
    (Object.keys(fits) as RoomRole[]).map((role): [RoomRole, Field<RoomRole>] => [
      role,
      { name: ROOM_FIELDS[role], flag: `--room-columns ${role}=…`, fit: fits[role] },
    ]),
  ) as Record<RoomRole, Field<RoomRole>>;
}
