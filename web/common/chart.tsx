import type { JSX } from "hono/jsx/dom/jsx-runtime";

/** Shows the library's chart. `chartSvg` escapes all of its text, and nothing else may be given here. */
export function Chart({ svg }: { svg: string }): JSX.Element {
  // biome-ignore lint/security/noDangerouslySetInnerHtml: see above
  return <div class="chart-box" dangerouslySetInnerHTML={{ __html: svg }} />;
}
