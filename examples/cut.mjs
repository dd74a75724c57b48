// The grouped model with one cut: a subject needs enough sections to seat its students, even in the largest rooms.
import { groupedModel } from "zouban/models";

export default {
  kind: "model",
  formulate(instance) {
    const grouped = groupedModel(instance);
    const seats = Math.max(...instance.rooms.map((room) => room.max));
    for (const { id } of instance.subjects) {
      const takers = instance.students.filter((student) => student.subjects.includes(id)).length;
      grouped.model.addRow("enough", [[1, grouped.sectionsOf(id)]], ">=", Math.ceil(takers / seats));
    }
    return grouped;
  },
};
