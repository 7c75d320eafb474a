// Loaded into the programs under test, so that a test can let a round arrive without waiting for it.
import { readFileSync } from "node:fs";

const realNow = Date.now;
Date.now = () => realNow() + Number(readFileSync(process.env.TEST_CLOCK_FILE, "utf8"));
