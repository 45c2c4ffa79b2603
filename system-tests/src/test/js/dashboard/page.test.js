/** Chromium drives the dashboard. Each suite is one run of frsim, and its tests go in order. */
import assert from "node:assert/strict";
import { after, afterEach, describe } from "node:test";
import { boardsSuite } from "./boards.js";
import { debuggingSuite } from "./debugging.js";
import { lifetimeSuite } from "./lifetime.js";
import { ownFirmwareSuite } from "./own-firmware.js";
import { panesSuite } from "./panes.js";
import { closeAll, problems, quit } from "./session.js";

const SUITES = {
  "the panes, on the web demo": panesSuite,
  "debugging the demos": debuggingSuite,
  "firmware that the user has built": ownFirmwareSuite,
  "other boards": boardsSuite,
  "the start and end of frsim": lifetimeSuite,
};

after(quit);
for (const [name, suite] of Object.entries(SUITES)) {
  describe(name, () => {
    afterEach(() => assert.deepEqual(problems.splice(0), []));
    after(closeAll);
    suite();
  });
}
