#!/usr/local/bin/shale
# The repository of project.cgi at a second address, in another skin.
repository: /srv/fossil/project.fossil
skin: basalt
