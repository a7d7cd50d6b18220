// Computes the live explorers away from the page, which therefore never freezes.
//
// Each file in explorers/ is the twin of the module of that name in epilib/viz/_explorers, and each
// function there returns the same values as its namesake.
import * as bonn from "./explorers/bonn.js";
import * as ceemdan from "./explorers/ceemdan.js";
import * as itd from "./explorers/itd.js";
import * as misjudged from "./explorers/misjudged.js";
import * as playground from "./explorers/playground.js";
import * as quadrature from "./explorers/quadrature.js";
import * as sifting from "./explorers/sifting.js";
import * as tqwt from "./explorers/tqwt.js";
import * as vmd from "./explorers/vmd.js";

/** @type {Record<string, Twin>} */
const TWINS = { ...bonn, ...ceemdan, ...itd, ...misjudged, ...playground, ...quadrature, ...sifting, ...tqwt, ...vmd };
const REPORT_EVERY = 80; // milliseconds

self.onmessage = ({ data: { twin, source, state } }) => {
  let reported = performance.now();
  /** @type {Progress} */
  const progress = (share) => {
    if (performance.now() - reported < REPORT_EVERY) return;
    reported = performance.now();
    self.postMessage({ share });
  };
  const { name, colour, unit } = source;
  self.postMessage({ values: { name, colour, unit, ...TWINS[twin](source, state, progress) } });
};
