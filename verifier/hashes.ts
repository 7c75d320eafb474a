// Every hash that fixes a result. Spec: "Hashes".
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";

/** H: the SHA-256 of UTF-8 text, in lowercase hex. */
export function hashText(text: string): string {
  return bytesToHex(sha256(utf8ToBytes(text)));
}

/** The SHA-256 of a whole file. WebCrypto is far faster, but pages served over plain HTTP lack it. */
export async function hashFile(bytes: Uint8Array): Promise<string> {
  const subtle: SubtleCrypto | undefined = globalThis.crypto?.subtle;
  return bytesToHex(
    subtle ? new Uint8Array(await subtle.digest("SHA-256", bytes as BufferSource)) : sha256(bytes),
  );
}

/** Returns an identity as it is hashed, so that case, spacing and width do not make two people of one. */
export function normalizeIdentity(typed: string): string {
  return typed.normalize("NFKC").trim().replace(/\s+/g, " ").toLowerCase();
}

/** The id of an entry, from a normalized code (empty under open lookup) and a normalized identity. */
export function entryId(code: string, identity: string): string {
  return hashText(`sealdraw/1 id:${code}:${identity}`).slice(0, 40);
}

/** The token of the group with exactly these member ids. */
export function groupToken(memberIds: readonly string[]): string {
  return hashText(`sealdraw/1 group:${memberIds.toSorted().join(",")}`).slice(0, 40);
}

/** The seed that a commitment and its round's randomness fix. */
export function seedOf(commitment: string, randomness: string): string {
  return hashText(`sealdraw/1 seed:${commitment}:${randomness}`);
}
