/** In a terminal, where a Chinese character takes two places. The bundled yargs uses this too, as the default export. */
export default function widthOf(text: string): number {
  return text.replace(/[\u2e80-\uffef]/g, "..").length;
}
