// The limits that the manual states. Each is far above real use, and bounds the time and memory of one request.

const MB = 1024 * 1024;

export const MAX_REQUEST_BYTES = 128 * MB;
/** Of a posted form, and the values in posted JSON. A few bytes make one, and each costs far more to hold. */
export const MAX_FORM_FIELDS = 10_000;
export const MAX_JSON_VALUES = 100_000;
export const MAX_PAGE_BYTES = 4 * MB;
/** Fossil's own. */
export const MAX_PAGE_NAME_BYTES = 100;
/** A merge keeps both sides, so it can take a page past the limit, but no save may take it past this. */
export const MAX_MERGED_PAGE_BYTES = 16 * MB;
export const MAX_ATTACHMENT_BYTES = 64 * MB;
/** Of one artifact or sync message, after inflating it and applying deltas. */
export const MAX_INFLATED_BYTES = 512 * MB;
/** Of an inflated sync message from someone who may not push. */
export const MAX_READER_SYNC_BYTES = 16 * MB;
/** Of the lines of one sync message, and of each line. */
export const MAX_SYNC_CARDS = 1_000_000;
export const MAX_SYNC_LINE_BYTES = 8192;
export const MAX_DELTA_CHAIN = 100_000;
/** Of quotes, lists, tags and the like, inside one another. */
export const MAX_MARKUP_DEPTH = 100;
/** Of processor time. Once the texts of one request have taken this long, the rest are shown as typed. */
export const MAX_MARKUP_SECONDS = 4;
/** For all the templates of one page. */
export const MAX_TH1_STEPS = 100_000;
/** Of each side of a diff, and of the changed lines that one page shows. */
export const MAX_DIFF_BYTES = 4 * MB;
export const MAX_DIFF_LINES = 10_000;
/** From one address within the window: for one name, and for all names together. */
export const MAX_FAILED_LOGINS_PER_NAME = 10;
export const MAX_FAILED_LOGINS = 100;
export const FAILED_LOGIN_WINDOW_MINUTES = 10;
/** Of TH1 scripts inside scripts, and of one TH1 value. */
export const MAX_TH1_DEPTH = 200;
export const MAX_TH1_STRING = 1 * MB;
/** Of the logo, the icon and the background. */
export const MAX_IMAGE_BYTES = 2 * MB;
/** Of what an extension's program, or stock Fossil under `fallback:`, prints. */
export const MAX_PROGRAM_OUTPUT_BYTES = 64 * MB;
/** For a module to load, and for each call of its macros, renderers and hooks. */
export const MAX_MODULE_SECONDS = 5;
/** In characters: of a ticket's field other than its comments, of a thread's title, and of a search. */
export const MAX_TICKET_FIELD_LENGTH = 100_000;
export const MAX_THREAD_TITLE_LENGTH = 125;
export const MAX_SEARCH_LENGTH = 1000;
