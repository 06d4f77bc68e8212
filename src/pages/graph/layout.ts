// Puts the versions of a list, newest first, on rails. Each row is described alone, so it can be drawn alone.

export type NodeId = string | number;

export interface GraphNode {
  readonly id: NodeId;
  /** The primary parent first. */
  readonly parents: readonly NodeId[];
  /** Nodes of one branch share a colour, and keep to one rail where they can. */
  readonly branch?: string;
}

export interface Edge {
  readonly rail: number;
  readonly branch: string | undefined;
  readonly isMerge: boolean;
}

export interface GraphRow {
  readonly node?: {
    readonly rail: number;
    readonly branch: string | undefined;
    readonly isMerge: boolean;
    /** Its primary parent is not below it in the list. */
    readonly isCutOff: boolean;
  };
  /** Edges that cross the row from top to bottom. */
  readonly passing: readonly Edge[];
  /** Edges that come from above and end at the node. */
  readonly arriving: readonly Edge[];
  /** Edges that start at the node and go down. */
  readonly leaving: readonly Edge[];
}

interface OpenEdge extends Edge {
  readonly target: NodeId;
}

/** Edges that would need more rails than this are left out, which bounds the width and the work. */
const MAX_RAILS = 16;

/** An undefined entry is a row with no node, such as a date heading, which the rails pass through. */
export function layOutGraph(nodes: readonly (GraphNode | undefined)[]): GraphRow[] {
  const below = new Map(nodes.map((node) => [node?.id, node]));
  let open: OpenEdge[] = [];
  return nodes.map((node) => {
    if (node === undefined) {
      return { passing: open, arriving: [], leaving: [] };
    }
    below.delete(node.id);
    const { branch } = node;
    const arriving = open.filter((edge) => edge.target === node.id);
    const passing = open.filter((edge) => edge.target !== node.id);
    const direct = arriving.filter((edge) => !edge.isMerge);
    const rail = (direct.find((edge) => edge.branch === branch) ?? direct[0] ?? arriving[0])?.rail ?? freeRail(passing);
    const leaving: Edge[] = [];
    open = [...passing];
    node.parents.forEach((target, index) => {
      const isMerge = index > 0;
      const shared = isMerge ? open.find((edge) => edge.target === target) : undefined;
      const edge = isMerge
        ? { target, isMerge, branch: below.get(target)?.branch, rail: shared?.rail ?? freeRail([...open, { rail }]) }
        : { target, isMerge, branch, rail };
      if (below.has(target) && edge.rail < MAX_RAILS) {
        leaving.push(edge);
        open.push(...(shared === undefined ? [edge] : []));
      }
    });
    open.sort((a, b) => a.rail - b.rail);
    const isCutOff = node.parents.length > 0 && !leaving.some((edge) => !edge.isMerge);
    return { node: { rail, branch, isMerge: node.parents.length > 1, isCutOff }, passing, arriving, leaving };
  });
}

function freeRail(taken: readonly { readonly rail: number }[]): number {
  let rail = 0;
  while (taken.some((edge) => edge.rail === rail)) {
    rail++;
  }
  return rail;
}
