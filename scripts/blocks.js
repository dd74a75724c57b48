// The parts of a page that a script writes: each stands between <!-- NAME --> and <!-- end -->.

export function withBlocks(page, blocks) {
  return page.replace(/^<!-- (?!end)(\S+) -->\n[^]*?^<!-- end -->$/gm, (_, name) => {
    if (!(name in blocks)) throw new Error(`nothing writes the block "${name}"`);
    return `<!-- ${name} -->\n\n${blocks[name]()}\n\n<!-- end -->`;
  });
}

/** Columns after the first `texts` are figures. */
export function table(heads, rows, texts = 1) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  return [line(heads), line(heads.map((_, i) => (i < texts ? "---" : "--:"))), ...rows.map(line)].join("\n");
}
