// A real timestamp authority on loopback: `openssl ts` with a root and a leaf of our own.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { listen } from "./chain.js";

const CONFIG = `[tsa]
default_tsa = ours
[ours]
serial = serial
signer_cert = leaf.pem
signer_key = leaf.key
signer_digest = sha256
default_policy = 1.2.3.4
digests = sha256
ess_cert_id_alg = sha256
`;

/** Makes an authority in an empty folder. */
export function makeAuthority(folder) {
  const openssl = (line, input) =>
    execFileSync("openssl", line.split(" "), { cwd: folder, input, stdio: "pipe" });
  const newKey = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes";
  openssl(`req -x509 ${newKey} -keyout root.key -out root.pem -subj /CN=Root -days 3650`);
  function issue(name, extensions) {
    writeFileSync(join(folder, "extensions"), `${extensions}\n`);
    openssl(`req ${newKey} -keyout ${name}.key -out ${name}.csr -subj /CN=${name}`);
    openssl(
      `x509 -req -in ${name}.csr -CA root.pem -CAkey root.key -CAcreateserial -days 3650 -extfile extensions -out ${name}.pem`,
    );
  }
  issue("leaf", "extendedKeyUsage = critical,timeStamping");
  writeFileSync(join(folder, "tsa.conf"), CONFIG);
  function reply(query) {
    writeFileSync(join(folder, "query"), query);
    return openssl("ts -reply -config tsa.conf -queryfile query");
  }
  return {
    folder,
    openssl,
    issue,
    root: readFileSync(join(folder, "root.pem"), "utf8"),
    stamp: (data) => reply(openssl("ts -query -sha256 -cert", data)),
    serve: () => listen(async (request, response) => response.end(reply(await buffer(request)))),
  };
}
