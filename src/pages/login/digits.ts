import { type Html, html } from "../../format/html.ts";

/** The pen's route for each digit, through a grid of two columns and three rows numbered 0 to 5 from the top left. */
const STROKES = ["01540", "15", "013245", "0132354", "02315", "102354", "104532", "015", "2015423", "320154"];

const CELL = 16;
const ADVANCE = 30;
const MARGIN = 8;

/** Digits as a drawing, so that the page's text does not give them away. */
export function drawDigits(digits: string): Html {
  const paths = [...digits].map((digit, place) => {
    const points = [...(STROKES[Number(digit)] ?? "")].map(Number).map((point) => {
      const row = Math.floor(point / 2);
      return `${MARGIN + place * ADVANCE + (point % 2) * CELL + (2 - row) * 2} ${MARGIN + row * CELL}`;
    });
    return `M${points.join("L")}`;
  });
  return html`<svg role="img" aria-label="Digits to type" width="${digits.length * ADVANCE + MARGIN}" height="${2 * (CELL + MARGIN)}">
    <path d="${paths.join("")}" fill="none" stroke="currentColor" stroke-width="3" stroke-linejoin="round" stroke-linecap="round"/>
  </svg>`;
}
