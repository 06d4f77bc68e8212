// The tables of a new repository. Names, types and column order are Fossil's file format.

export const APPLICATION_ID = 252006673;

export const SCHEMA = `
CREATE TABLE blob(rid INTEGER PRIMARY KEY, rcvid INTEGER, size INTEGER, uuid TEXT UNIQUE NOT NULL, content BLOB,
  CHECK(length(uuid)>=40 AND rid>0));
CREATE TABLE delta(rid INTEGER PRIMARY KEY, srcid INTEGER NOT NULL REFERENCES blob);
CREATE TABLE rcvfrom(rcvid INTEGER PRIMARY KEY, uid INTEGER REFERENCES user, mtime DATETIME, nonce TEXT UNIQUE,
  ipaddr TEXT);
CREATE TABLE user(uid INTEGER PRIMARY KEY, login TEXT UNIQUE, pw TEXT, cap TEXT, cookie TEXT, ipaddr TEXT,
  cexpire DATETIME, info TEXT, mtime DATE, photo BLOB, jx TEXT DEFAULT '{}');
CREATE TABLE config(name TEXT PRIMARY KEY NOT NULL, value CLOB, mtime DATE,
  CHECK(typeof(name)='text' AND length(name)>=1));
CREATE TABLE shun(uuid UNIQUE, mtime DATE, scom TEXT);
CREATE TABLE private(rid INTEGER PRIMARY KEY);
CREATE TABLE reportfmt(rn INTEGER PRIMARY KEY, owner TEXT, title TEXT UNIQUE, mtime DATE, cols TEXT, sqlcode TEXT,
  jx TEXT DEFAULT '{}');
CREATE TABLE concealed(hash TEXT PRIMARY KEY, mtime DATE, content TEXT);

CREATE TABLE filename(fnid INTEGER PRIMARY KEY, name TEXT UNIQUE);
CREATE TABLE mlink(mid INTEGER, fid INTEGER, pmid INTEGER, pid INTEGER, fnid INTEGER REFERENCES filename,
  pfnid INTEGER, mperm INTEGER, isaux BOOLEAN DEFAULT 0);
CREATE TABLE plink(pid INTEGER REFERENCES blob, cid INTEGER REFERENCES blob, isprim BOOLEAN, mtime DATETIME,
  baseid INTEGER REFERENCES blob, UNIQUE(pid, cid));
CREATE TABLE leaf(rid INTEGER PRIMARY KEY);
CREATE TABLE event(type TEXT, mtime DATETIME, objid INTEGER PRIMARY KEY, tagid INTEGER, uid INTEGER REFERENCES user,
  bgcolor TEXT, euser TEXT, user TEXT, ecomment TEXT, comment TEXT, brief TEXT, omtime DATETIME);
CREATE TABLE phantom(rid INTEGER PRIMARY KEY);
CREATE TABLE orphan(rid INTEGER PRIMARY KEY, baseline INTEGER);
CREATE TABLE unclustered(rid INTEGER PRIMARY KEY);
CREATE TABLE unsent(rid INTEGER PRIMARY KEY);
CREATE TABLE tag(tagid INTEGER PRIMARY KEY, tagname TEXT UNIQUE);
CREATE TABLE tagxref(tagid INTEGER REFERENCES tag, tagtype INTEGER, srcid INTEGER REFERENCES blob,
  origid INTEGER REFERENCES blob, value TEXT, mtime TIMESTAMP, rid INTEGER, UNIQUE(rid, tagid));
CREATE TABLE backlink(target TEXT, srctype INT, srcid INT, mtime TIMESTAMP, UNIQUE(target, srctype, srcid));
CREATE TABLE attachment(attachid INTEGER PRIMARY KEY, isLatest BOOLEAN DEFAULT 0, mtime TIMESTAMP, src TEXT,
  target TEXT, filename TEXT, comment TEXT, user TEXT);
CREATE TABLE ticket(tkt_id INTEGER PRIMARY KEY, tkt_uuid TEXT UNIQUE, tkt_mtime DATE, tkt_ctime DATE, type TEXT,
  status TEXT, subsystem TEXT, priority TEXT, severity TEXT, foundin TEXT, private_contact TEXT, resolution TEXT,
  title TEXT, comment TEXT);
CREATE TABLE ticketchng(tkt_id INTEGER REFERENCES ticket, tkt_rid INTEGER REFERENCES blob, tkt_mtime DATE,
  tkt_user TEXT, login TEXT, username TEXT, mimetype TEXT, icomment TEXT);
CREATE TABLE cherrypick(parentid INT, childid INT, isExclude BOOLEAN DEFAULT false, PRIMARY KEY(parentid, childid))
  WITHOUT ROWID;

CREATE INDEX delta_i1 ON delta(srcid);
CREATE INDEX mlink_i1 ON mlink(mid);
CREATE INDEX mlink_i2 ON mlink(fnid);
CREATE INDEX mlink_i3 ON mlink(fid);
CREATE INDEX mlink_i4 ON mlink(pid);
CREATE INDEX plink_i2 ON plink(cid, pid);
CREATE INDEX event_i1 ON event(mtime);
CREATE INDEX orphan_baseline ON orphan(baseline);
CREATE INDEX tagxref_i1 ON tagxref(tagid, mtime);
CREATE INDEX backlink_src ON backlink(srcid, srctype);
CREATE INDEX attachment_idx1 ON attachment(target, filename, mtime);
CREATE INDEX attachment_idx2 ON attachment(src);
CREATE INDEX ticketchng_idx1 ON ticketchng(tkt_id, tkt_mtime);
CREATE INDEX cherrypick_cid ON cherrypick(childid);

INSERT INTO tag VALUES (1, 'bgcolor'), (2, 'comment'), (3, 'user'), (4, 'date'), (5, 'hidden'), (6, 'private'),
  (7, 'cluster'), (8, 'branch'), (9, 'closed'), (10, 'parent'), (11, 'note');
`;

// Fossil makes the following tables when it first needs them.

export const MODERATION_SCHEMA =
  "CREATE TABLE IF NOT EXISTS modreq(objid INTEGER PRIMARY KEY, attachRid INT, tktid TEXT)";

export const FORUM_SCHEMA = `
CREATE TABLE IF NOT EXISTS forumpost(fpid INTEGER PRIMARY KEY, froot INT, fprev INT, firt INT, fmtime REAL);
CREATE INDEX IF NOT EXISTS forumthread ON forumpost(froot, fmtime);
`;

export const UNVERSIONED_SCHEMA = `
CREATE TABLE IF NOT EXISTS unversioned(uvid INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT UNIQUE, rcvid INTEGER,
  mtime DATETIME, hash TEXT, sz INTEGER, encoding INT, content BLOB)`;
