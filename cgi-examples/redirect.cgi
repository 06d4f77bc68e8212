#!/usr/local/bin/shale
# Short links: /redirect.cgi/HASH goes to whichever site holds that artifact or ticket.
redirect: /srv/fossil/project.fossil https://example.org/project/info/%s
redirect: /srv/fossil/team/notes.fossil https://example.org/notes/info/%s

# Everything else keeps its path and query. This line alone moves a whole site.
redirect: * https://example.org/project
