// The pieces of FET's XML.

/** Markup that is safe as it stands. Anything else that goes into an element is text. */
export class Xml {
  constructor(readonly markup: string) {}
}

export function element(name: string, ...content: (string | number | Xml | readonly Xml[])[]): Xml {
  const parts = content
    .flat()
    .map((part) =>
      part instanceof Xml ? `\n${part.markup}` : String(part).replace(/[<>&]/g, (mark) => `&#${mark.charCodeAt(0)};`),
    );
  return new Xml(
    `<${name}>${parts.join("")}${content.flat().some((part) => part instanceof Xml) ? "\n" : ""}</${name}>`,
  );
}

/** Gives each thing a name that XML can hold and FET can tell from the others of its list. */
export function namer<Key>(): (key: Key, wanted: string) => string {
  const [names, taken] = [new Map<Key, string>(), new Set<string>()];
  return (key, wanted) => {
    if (!names.has(key)) {
      const plain = wanted.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ").trim() || "?";
      let name = plain;
      for (let copy = 2; taken.has(name); copy++) name = `${plain} (${copy})`;
      names.set(key, name);
      taken.add(name);
    }
    return names.get(key)!;
  };
}
