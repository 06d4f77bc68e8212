const PRIME = 0x9e3779b1;

/**
 * 32 bits that reveal damage, though not forgery. It spares a cached request the millisecond that OpenSSL takes over
 * its first digest.
 */
export function checksum(data: Uint8Array | string, seed = 0): number {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  new Uint8Array(words.buffer).set(bytes);
  let sum = seed ^ bytes.length;
  // Before V8 optimises it, this loop is several times faster than for...of.
  for (let index = 0; index < words.length; index++) {
    sum = Math.imul(sum ^ (words[index] as number), PRIME);
    sum ^= sum >>> 15;
  }
  return sum >>> 0;
}
