import type { JSX } from "preact";

/** Shows the library's chart. `chartSvg` escapes all of its text, and nothing else may be given here. */
export function Chart({ svg }: { svg: string }): JSX.Element {
  return <div class="chart-box" dangerouslySetInnerHTML={{ __html: svg }} />;
}
