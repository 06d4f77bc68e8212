#!/usr/local/bin/shale
repository: /srv/fossil/project.fossil
