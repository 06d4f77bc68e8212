/** Lets the keyboard reach whatever scrolls sideways, which not every browser does unasked. */
export function makeScrollersFocusable(): void {
  const candidates = [...document.querySelectorAll<HTMLElement>(".content :is(pre, .markup table, math, .scroll)")];
  for (const scroller of candidates.filter(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth)) {
    scroller.tabIndex = 0;
  }
}
