vcl 4.1;
# Varnish with a fixed lifetime, whatever the origin says. The load test fills in the capitals.

backend origin {
  .host = "127.0.0.1";
  .port = "@ORIGIN@";
}

sub vcl_backend_response {
  if (beresp.status == 200) {
    unset beresp.http.Set-Cookie;
    set beresp.ttl = @SECONDS@s;
    set beresp.grace = 0s;
    return (deliver);
  }
}

sub vcl_deliver {
  if (obj.hits > 0) {
    set resp.http.Cache-Status = "varnish; hit";
  } else {
    set resp.http.Cache-Status = "varnish; fwd=miss";
  }
}
