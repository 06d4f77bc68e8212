// Appends a line to the file that CHANGE_LOG names for each save and each push, and keeps private keys out of the wiki.
const { appendFileSync } = require("node:fs");

/** @type {import("shale-cgi").Module} */
module.exports = (shale) => {
  function note(site, change) {
    const entry = { time: new Date(), project: site.projectName, user: site.user, ...change };
    appendFileSync(site.environment.CHANGE_LOG, `${JSON.stringify(entry)}\n`);
  }

  shale.beforeSave(({ text }) => {
    const holdsKey = /-----BEGIN [A-Z ]*PRIVATE KEY-----/.test(text);
    return holdsKey ? "the text holds a private key, and history cannot be erased." : undefined;
  });

  shale.afterSave(({ name, version, isHeld }, site) => note(site, { saved: name, version, isHeld }));

  shale.afterPush(({ hashes }, site) => note(site, { pushed: hashes.length }));
};
