// A beacon chain of our own, with real BLS signatures, and a relay for it on loopback.
import { createHash } from "node:crypto";
import { createServer } from "node:http";
import { bls12_381 as bls } from "@noble/curves/bls12-381.js";

const sha256 = (...parts) => createHash("sha256").update(Buffer.concat(parts)).digest();
const bigEndian = (value, bytes) => Buffer.from(value.toString(16).padStart(bytes * 2, "0"), "hex");

/** A chain with a round every second. Its secret is no secret. */
export function makeChain(name = "testnet") {
  const secret = bigEndian(BigInt(`0x${sha256(Buffer.from(name)).toString("hex")}`) >> 4n, 32);
  const { getPublicKey, hash, sign, Signature } = bls.shortSignatures;
  const [key, groupHash, genesis] = [
    Buffer.from(getPublicKey(secret).toBytes()),
    sha256(Buffer.from("group")),
    1_700_000_000,
  ];
  const info = {
    public_key: key.toString("hex"),
    period: 1,
    genesis_time: genesis,
    hash: sha256(bigEndian(1, 4), bigEndian(genesis, 8), key, groupHash, Buffer.from(name)).toString("hex"),
    groupHash: groupHash.toString("hex"),
    schemeID: "bls-unchained-g1-rfc9380",
    metadata: { beaconID: name },
  };
  const signed = new Map();
  return {
    info,
    hash: info.hash,
    dueMs: (round) => (genesis + round - 1) * 1000,
    roundAt: (timeMs) => Math.ceil(timeMs / 1000 - genesis) + 1,
    beacon(round) {
      const message = () => hash(sha256(bigEndian(round, 8)), "BLS_SIG_BLS12381G1_XMD:SHA-256_SSWU_RO_NUL_");
      if (!signed.has(round)) signed.set(round, Signature.toHex(sign(message(), secret)));
      return { round, signature: signed.get(round) };
    },
  };
}

export const CHAIN = makeChain();

/** Serves a handler on a free loopback port. */
export async function listen(handler) {
  const server = createServer(handler);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}

/** A relay that answers 425 until a round is due, and 503 to the requests for which `relay.isDown` says so. */
export async function startRelay(now = Date.now, chain = CHAIN) {
  const relay = { isDown: (_request) => false, asked: [] };
  const server = await listen((request, response) => {
    const round = Number(new RegExp(`^/${chain.hash}/public/(\\d+)$`).exec(request.url)?.[1]);
    relay.asked.push(round);
    const status = !round ? 404 : relay.isDown(request) ? 503 : now() < chain.dueMs(round) ? 425 : 200;
    response.writeHead(status, { "access-control-allow-origin": "*" });
    response.end(status === 200 ? JSON.stringify(chain.beacon(round)) : "not now");
  });
  return Object.assign(relay, server);
}
