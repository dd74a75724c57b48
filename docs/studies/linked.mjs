// The paper's model with the rows that it lacks: a student stays home only as far as that room teaches a subject of theirs.
import { paperModel } from "zouban/models";

export default {
  kind: "model",
  formulate(instance) {
    const paper = paperModel(instance);
    for (const { id, subjects, class: home } of instance.students)
      for (const slot of [0, 1, 2]) {
        const taught = subjects.map((subject) => [-1, paper.section(home, slot, subject)]);
        paper.model.addRow("linked", [[1, paper.sits(id, slot, home)], ...taught], "<=", 0);
      }
    return paper;
  },
};
