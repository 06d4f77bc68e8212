import { type Html, html } from "../../format/html.ts";
import { type Edge, type GraphNode, type GraphRow, layOutGraph } from "./layout.ts";

const RAIL_GAP = 14;
/** From the top of a row to its node, and again from the node to where its edges run straight. */
const BEND = 18;
const COLOURS = 8;

/**
 * One drawing for each row. Put it in an element of class `graph-cell` that is as tall as the row, such as a `td`. All
 * bends are near the top, and the rest is straight lines to the bottom, so a row may be of any height.
 */
export function drawGraph(nodes: readonly (GraphNode | undefined)[]): Html[] {
  const rows = layOutGraph(nodes);
  const widest = (row: GraphRow): number => Math.max(row.node?.rail ?? 0, ...row.leaving.map((edge) => edge.rail));
  const width = (rows.reduce((most, row) => Math.max(most, widest(row)), 0) + 1) * RAIL_GAP;
  const drawings = new Map<string, Html>();
  return rows.map((row) => {
    const shape = shapeOf(row);
    const drawing = drawings.get(shape) ?? drawRow(row, width);
    drawings.set(shape, drawing);
    return drawing;
  });
}

/** The class that colours a branch, for labels that should match its rail. */
export function branchColour(branch: string): string {
  if (branch === "trunk" || branch === "main") {
    return "rail0";
  }
  let sum = 0;
  for (const character of branch.slice(0, 100)) {
    sum = (sum * 31 + (character.codePointAt(0) ?? 0)) % 65_521;
  }
  return `rail${1 + (sum % (COLOURS - 1))}`;
}

/** Equal for rows that look the same, as most of a list's do. */
function shapeOf({ node, passing, arriving, leaving }: GraphRow): string {
  const shape = (edge: Edge): string => `${edge.rail} ${edgeClass(edge)}`;
  return `${node && shape(node)} ${node?.isCutOff};${passing.map(shape)};${arriving.map(shape)};${leaving.map(shape)}`;
}

function drawRow(row: GraphRow, width: number): Html {
  const lines = row.passing.map((edge) => straight(edge, 0));
  return html`<div class="graph${row.node && " has-node"}" style="width:${width}px"><svg width="${width}" aria-hidden="true">${lines}${drawNode(row)}</svg></div>`;
}

function drawNode({ node, passing, arriving, leaving }: GraphRow): Html | undefined {
  if (node === undefined) {
    return undefined;
  }
  const x = railX(node.rail);
  const fromAbove = arriving.map((edge) => curve(edge, railX(edge.rail), 0, x));
  const toBelow = leaving.map((edge) => {
    if (edge.rail === node.rail) {
      return straight(edge, BEND);
    }
    const joinsRail = passing.some((other) => other.rail === edge.rail);
    return html`${curve(edge, x, BEND, railX(edge.rail))}${!joinsRail && straight(edge, 2 * BEND)}`;
  });
  const stub = node.isCutOff && html`<path class="${colour(node)} stub" d="M${x} ${BEND}v${BEND}"/>`;
  const dot = html`<circle class="${colour(node)}${node.isMerge && " merge"}" cx="${x}" cy="${BEND}" r="4"/>`;
  return html`${fromAbove}${toBelow}${stub}${dot}`;
}

function straight(edge: Edge, top: number): Html {
  const x = railX(edge.rail);
  return html`<line class="${edgeClass(edge)}" x1="${x}" x2="${x}" y1="${top}" y2="100%"/>`;
}

function curve(edge: Edge, fromX: number, top: number, toX: number): Html {
  const middle = top + BEND / 2;
  const course = fromX === toX ? `v${BEND}` : `C${fromX} ${middle} ${toX} ${middle} ${toX} ${top + BEND}`;
  return html`<path class="${edgeClass(edge)}" d="M${fromX} ${top}${course}"/>`;
}

function edgeClass(edge: Edge): string {
  return edge.isMerge ? `${colour(edge)} merge` : colour(edge);
}

function colour({ rail, branch }: Pick<Edge, "rail" | "branch">): string {
  return branch === undefined ? `rail${rail % COLOURS}` : branchColour(branch);
}

function railX(rail: number): number {
  return (rail + 0.5) * RAIL_GAP;
}
