#!/usr/local/bin/shale
repository: /srv/fossil/project.fossil

# Copies of the folders modules/ and ext/ that are beside this file.
modules: /srv/shale/modules
extroot: /srv/shale/ext
setenv: CHANGE_LOG /var/log/shale/changes.jsonl
