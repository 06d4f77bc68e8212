// Arbitrary well-formed artifacts of every kind, for property tests.
import fc from "fast-check";

const hex = (digits) =>
  fc.string({ unit: fc.constantFrom(..."0123456789abcdef"), minLength: digits, maxLength: digits });
const hash = fc.oneof(hex(40), hex(64));
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const textOf = (characters, minLength) => fc.string({ unit: fc.constantFrom(...characters), minLength });
const text = textOf("az s\\\n\r\t\v\fé\uffee😀", 1);
const body = textOf("az Z\\\n\ré😀", 0);
const name = fc.array(textOf("az!é\uffee😀", 1), { minLength: 1, maxLength: 2 }).map((words) => words.join(" "));
const path = fc.array(name, { minLength: 1, maxLength: 2 }).map((parts) => parts.join("/"));
const date = fc.integer({ min: 0, max: 4e12 });
const parents = (maxLength) => fc.array(hash, { maxLength });

/** In the order of their bytes, as they will be read back. */
function ordered(item, keyOf, minLength = 0) {
  const compare = (a, b) => Buffer.compare(Buffer.from(keyOf(a)), Buffer.from(keyOf(b)));
  return fc.uniqueArray(item, { selector: keyOf, minLength, maxLength: 4 }).map((items) => items.toSorted(compare));
}

function tags(action, target, minLength) {
  const tag = fc.record({ action, target, name: name.map((word) => `sym-${word}`), value: maybe(text) });
  return ordered(tag, (card) => card.action + card.name, minLength);
}

const anyAction = fc.constantFrom("+", "*", "-");
const file = fc.record({ path, hash, permissions: fc.constantFrom("x", "l"), oldPath: maybe(path) });
const field = fc.record({ name: textOf("az_", 1), value: fc.oneof(text, fc.constant("")), appends: fc.boolean() });
const common = { date, user: text };
const described = { ...common, comment: maybe(text), mimetype: maybe(text) };

const FIELDS = {
  checkin: {
    ...described,
    comment: text,
    baseline: maybe(hash),
    files: ordered(file, (entry) => entry.path),
    parents: parents(3),
    cherrypicks: fc.array(fc.record({ isBackout: fc.boolean(), hash, base: maybe(hash) }), { maxLength: 2 }),
    checksum: maybe(hex(32)),
    tags: tags(anyAction, fc.constant("*")),
  },
  cluster: { members: ordered(hash, (member) => member, 1) },
  control: { ...common, tags: tags(anyAction, hash, 1) },
  wiki: { ...described, name, parents: parents(2), text: body },
  ticket: { ...common, id: hex(40), fields: ordered(field, (entry) => (entry.appends ? "+" : "") + entry.name, 1) },
  attachment: { ...described, filename: path, target: fc.oneof(name, hex(40)), source: maybe(hash) },
  technote: {
    ...described,
    eventDate: date,
    id: hex(40),
    parents: parents(1),
    tags: tags(fc.constant("+"), fc.constant("*")),
    text: body,
  },
  forum: { ...common, root: maybe(hash), title: text, mimetype: maybe(text), parents: parents(1), text: body },
};

export const anyArtifact = fc.oneof(
  ...Object.entries(FIELDS).map(([kind, fields]) => fc.record({ kind: fc.constant(kind), ...fields })),
);
