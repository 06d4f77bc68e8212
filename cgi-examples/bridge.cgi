#!/usr/bin/cgi-fcgi -f
# Plain CGI that stays warm. cgi-fcgi (apt install libfcgi-bin) hands each request to the control file named below,
# and starts it if it is not running. The socket's folder must be for the web server's user alone.
-connect /var/lib/shale/project.sock /srv/fossil/warm.shale
