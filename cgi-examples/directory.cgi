#!/usr/local/bin/shale
# Every .fossil file under one folder, with a list of them at the top.
directory: /srv/fossil
repolist
setenv: FOSSIL_REPOLIST_TITLE Team projects
setenv: FOSSIL_REPOLIST_SHOW description

# Plain files in that folder. Repositories and caches are never sent, whatever the globs say.
files: /robots.txt, /downloads/*

errorlog: /var/log/shale/error.log
