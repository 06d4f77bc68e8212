// Who may use each page, written down apart from the route table, with an address and a form that work.
import { TECHNOTE, TICKET } from "../support/full-repository.ts";

const ANYONE = "";
const SOME_READING = "o|j|r|2";

const list = (text) => text.trim().split(/\s+/);

/**
 * Rows of `{ path, target, get, post, form }` for the repository of full-repository.ts. `get` and `post` are the
 * capability letters that the method needs, or undefined if the page does not take it: `j|r` is either, and `b m` both.
 * A row with `isAbsent` is not found here, for want of a draft skin, a module or another program.
 */
export function addressesOf(made) {
  const rows = [];
  /** In a target, `~` marks the end of the route's own path, unless a query does. */
  const add = (targets, rights) => {
    for (const target of list(targets)) {
      rows.push({ path: target.split(/[~?]/)[0], target: target.replace("~", ""), form: {}, ...rights });
    }
  };
  const [checkin, post, version, edit] = [made.t4, made.p1, made.w1, made.w2].map(({ hash }) => hash);
  const text = { content: "Some text" };
  const decision = { name: made.heldPage.hash, modaction: "approve" };

  add("/ /home /index /sitemap /skins /style.css /script.js /builtin~/site.js /favicon.ico /logo /background", {
    get: ANYONE,
  });
  add([..."123456789"].map((digit) => `/draft${digit}`).join(" "), { get: ANYONE, isAbsent: true });
  add("/wiki_rules /md_rules /my", { get: ANYONE });
  add("/login /logout", { get: ANYONE, post: ANYONE, form: { out: "1" } });
  add("/password", { get: "p", post: "p", form: { p: "open sesame", n1: "new", n2: "new" } });
  add("/xfer", { post: ANYONE });
  add("/ext", { get: ANYONE, post: ANYONE, isAbsent: true });
  add("/module /stock/style.css /stock/builtin", { get: ANYONE, isAbsent: true });

  add("/timeline /timeline.rss /search?s=work /search/suggestions.json?s=wor", { get: SOME_READING });
  add(`/info~/${checkin} /ci~/${checkin} /vinfo~/${checkin} /artifact~/${checkin} /whatis~/${checkin}`, { get: "o" });
  add(
    `/brlist /taglist /leaves /dir?ci=trunk /tree?ci=trunk /file?name=src/trunk.c /raw?ci=trunk&filename=Makefile
     /finfo?name=docs/manual.md /annotate?filename=Makefile /blame?filename=Makefile /praise?filename=Makefile
     /vdiff?from=v1.0&to=trunk /vpatch?from=v1.0&to=trunk /fdiff?v1=${made.t1.hash}&v2=${checkin} /docsrch?s=orchard
     /doc~/trunk/README.md /uv~/downloads.md /uvlist /juvlist /secureraw~/${checkin}`,
    { get: "o" },
  );
  add("/zip?r=trunk /tarball?r=trunk", { get: "z" });
  add(`/ci_edit?r=${checkin}`, { get: "i", post: "i", form: { tagname: "tested" } });
  const file = { ...text, base: made.code.hash, comment: "Reword" };
  add("/fileedit?filename=README.md&checkin=trunk", { get: "i", post: "i", form: file });

  add(
    `/wiki?name=Home /wcontent /wfind /wikihelp /wlinks?name=Home /wwanted /worphans /wreview /whistory?name=Home
     /wblame?name=Home /wdiff?id=${edit} /wikisrch?s=welcome /editor/pages /editor/news?name=Home&version=${version}
     /wiki/pages.json /wiki/pages~/Home.json /technote~/${TECHNOTE} /event~/${TECHNOTE} /attachlist?page=Home
     /attachdownload?page=Home&file=r%C3%A9sum%C3%A9+1.png /attachimage?page=Home&file=r%C3%A9sum%C3%A9+1.png`,
    { get: "j" },
  );
  add(`/winfo~/${edit}`, { get: "j", post: "j l", form: decision });
  add(`/ainfo~/${made.onPage.hash}`, { get: "j", post: "j|r l|q", form: decision });
  add("/wikinew", { get: "j f" });
  add("/wikisandbox", { get: "j", post: "j", form: text });
  add("/wikiedit?name=Home", { get: "k", post: "k", form: { ...text, base: edit } });
  add("/wikiappend?name=Home", { get: "m", post: "m", form: text });
  add(`/wikiresolve?name=Home /wikidelete?name=Home /wikirevert?id=${edit}`, {
    get: "k",
    post: "k",
    form: { base: edit },
  });
  add("/wikirename?name=Home", { get: "k", post: "k f", form: { to: "Start" } });
  add("/wikimerge?name=Home", { post: "k" });
  add(`/wikirestore?name=Home&id=${version}`, { post: "k" });
  add("/editor/preview", { post: "j|3|n|c|i", form: text });
  add("/attachadd?page=Home", { get: "b m", post: "b m", form: { f: new File(["x"], "x.txt") } });
  add("/editor/attach?page=Home", { post: "b m", form: { f: new File(["x"], "x.txt") } });
  add(`/attachdelete~/${made.onPage.hash}`, { post: "k" });
  const note = { ...text, c: "A note", t: "2024-05-01 12:00" };
  add(`/editor/news/technote?name=${TECHNOTE}&version=${made.e1.hash}`, { get: "j" });
  add(`/editor/news/file?filename=README.md&version=${made.code.hash}`, { get: "i" });
  add(`/technoteedit?name=${TECHNOTE} /eventedit?name=${TECHNOTE}`, { get: "i k", post: "i k", form: note });

  const page = { name: "Home", title: "Home", content: "Text", text: "Text", _csid: edit };
  add("/wiki/page~/Home.json", { get: "j", post: "k", postTarget: "/wiki/page", json: page });
  add("/json/login?name=bob&password=open+sesame /json/logout", {
    get: ANYONE,
    post: ANYONE,
    json: {},
    writesOnGet: true,
  });
  add("/json/whoami", { get: ANYONE, post: ANYONE, json: {} });
  add("/json/wiki", { get: ANYONE, post: ANYONE, json: {}, isAbsent: true });
  add(`/json/wiki/list /json/wiki/get~/Home /json/wiki/diff~/${version}/${edit}`, { get: "j", post: "j", json: {} });
  add("/json/wiki/preview", { post: "k", json: { payload: "Text" } });
  add("/json/wiki/save", { post: "k", json: { payload: page } });
  add("/json/wiki/create", { post: "f", json: { payload: { ...page, name: "New" } } });
  add("/wikiajax/list /wikiajax/fetch?page=Home", { get: "j", post: "j" });
  add("/wikiajax/preview", { post: "k|f", form: text });
  add("/wikiajax/save?page=Home", { post: "k", form: text });

  add("/ticket /reportlist", { get: "r|n" });
  add(
    `/tktview~/${TICKET} /tkthistory~/${TICKET} /tkttimeline~/${TICKET} /tktsrch?s=pears
     /attachview?tkt=${TICKET}&file=log.txt`,
    { get: "r" },
  );
  add(`/tinfo~/${made.k2.hash}`, { get: "r", post: "r q", form: { ...decision, name: made.heldTicket.hash } });
  add("/tktnew", { get: "n", post: "n", form: { ...text, title: "A fault" } });
  add(`/tktedit~/${TICKET}`, { get: "r c", post: "c", form: text });
  add(`/forum /forummain /forumpost~/${post} /forumthread~/${post}`, { get: "2" });
  add("/forumnew /forume1", { get: "3", post: "3", form: { ...text, title: "A question" } });
  add(`/forumedit?fpid=${post}&reply /forume2?fpid=${post}&reply`, { get: "3", post: "3", form: text });
  add("/modreq", { get: "l|q|5", post: "l|q|5", form: decision });

  add("/setup /setup_ulist /setup_skinpreview", { get: "a" });
  add("/setup_uedit", { get: "a", post: "a", form: { login: "erin", pw: "secret", cap: "u" } });
  add("/srchsetup /setup_skin /setup_skinedit /setup_logo", {
    get: "a",
    post: "a",
    form: { skin: "default", css: "a {}", image: "logo", reset: "1" },
  });
  const link = { tag: "wp", base: "https://wiki.test/" };
  add("/setup_config /setup_access /setup_modreq /setup_wiki /intermap", { get: "s", post: "s", form: link });

  const handOver = (pages, needs) => add(pages, { get: needs, post: needs, isAbsent: true });
  handOver(
    `/alerts /subscribe /unsubscribe /renew /contact_admin /register /reqpwreset /resetpw /captcha-audio /help /version
     /markup_help /mimetype_list /pikchrshow /cookies /sitemap-timeline`,
    ANYONE,
  );
  handOver("/announce", "A");
  handOver("/chat /chat-poll /chat-send /chat-delete /chat-download /chat-fetch-one /chat-query", "C");
  handOver("/rptview", "r");
  handOver("/rptnew /rptedit /rptsql", "t");
  handOver("/sqlar /download", "z");
  handOver(
    `/artifact_stats /bigbloblist /bloblist /brtimeline /ci_tags /fileage /hexdump /phantoms /reports /stat /tagtimeline
     /thisdayinhistory /timewarps /ambiguous /deltachain /hash-collisions /mlink /repo-tabsize`,
    "o",
  );
  handOver(
    `/access_log /admin_log /admin_sql /admin_th1 /errorlog /rcvfrom /rcvfromlist /repo_schema /repo_stat1 /secaudit0
     /setup_adunit /setup_chat /setup_login_group /setup_notification /setup_robot /setup_settings /setup_skin_admin
     /setup_timeline /shun /subscribers /tktsetup /tktsetup_change /tktsetup_com /tktsetup_editpage /tktsetup_keytplt
     /tktsetup_newpage /tktsetup_reportlist /tktsetup_rpttplt /tktsetup_tab /tktsetup_timeline /tktsetup_viewpage
     /waliassetup /xfersetup /xfersetup_com /xfersetup_commit /xfersetup_push /xfersetup_ticket /cachestat
     /extfilelist /setup_ucap_list /setup_ulist_notes /takeitprivate /urllist`,
    "a",
  );
  return rows;
}

/** Posts the row's form or JSON. Values in `changes` take the place of the form's own. */
export function postTo(site, { target, postTarget = target, form, json }, options, changes = {}) {
  if (json !== undefined) {
    return site.postJson(postTarget, { ...json, ...changes }, options);
  }
  const fields = Object.entries({ ...form, ...changes });
  const data = fields.some(([, value]) => value instanceof File) ? new FormData() : new URLSearchParams();
  for (const [name, value] of fields) {
    data.append(name, value);
  }
  return site.post(postTarget, data, options);
}

/** Gives the reply, with `hasWritten`, and then puts the repository back as it was. */
export async function undoing({ sql }, request) {
  const changes = () => sql.value("SELECT total_changes()");
  const before = changes();
  sql.exec("BEGIN");
  try {
    const reply = await request();
    return { ...reply, hasWritten: changes() > before };
  } finally {
    sql.exec("ROLLBACK");
  }
}
