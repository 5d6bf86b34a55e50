/** Scrolls one box, and unlike `scrollIntoView` nothing around it. */

/** Brings each element into view in turn, moving as little as it can. Of a large one, the start is shown. */
export function reveal(scroller: Element, elements: Element[], margin = 24): void {
  const shift = (start: number, end: number, least: number, most: number) =>
    start < least ? start - least - margin : end > most ? Math.min(end - most + margin, start - least) : 0;
  const { x, y } = scroller.getBoundingClientRect();
  for (const element of elements) {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    scroller.scrollBy(
      shift(left, right, x, x + scroller.clientWidth),
      shift(top, bottom, y, y + scroller.clientHeight),
    );
  }
}
