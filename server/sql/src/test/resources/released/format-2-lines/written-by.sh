#!/bin/sh
# Commit 48ac902 wrote the folder beside this file through this script, which takes that commit's
# infill-cli.jar and ends with a kill. It is never to be written again.
set -eu
jar=$1
echo 'first secret' | java -jar "$jar" user password --data folder root
java -jar "$jar" server --data folder --port 0 --http-port 28611 \
  --set precision=us --set compaction=off --set page_points=4 &
server=$!
trap 'kill -9 $server' EXIT
until curl -sf 127.0.0.1:28611/health; do sleep 1; done
send() { curl -sS --fail-with-body -u 'root:first secret' "127.0.0.1:28611$1" --data-binary "$2"; }
lines() { send '/write?db=plant&precision=us' "$1"; }
sql() { send '/api/v1/sql?database=plant' "$1"; }
long=$(printf 'long%.0s' $(seq 30))

send '/query?q=CREATE+DATABASE+plant' ''
send '/query?q=CREATE+DATABASE+brief+WITH+DURATION+2h' ''
lines 'air,room=a temp=20.5,on=t 1
air,room=a temp=21.5,count=9007199254740993i 2
air,room=a temp=22.5,note="say \"größe\"" 3
air,room=b\,\ c temp=5 1
air temp=-1 1
line1.cpu,Host=H1,id=7 id=70i,Load=0.5 1
gone,k=v x=1 1'
lines "air,room=$long temp=7 2"
sql "CREATE TABLE pumps (time TIMESTAMP TIME, id STRING TAG, model STRING ATTRIBUTE,
  flow DOUBLE FIELD NOT NULL, mode STRING FIELD DEFAULT 'auto') WITH (TTL='36500d')"
lines 'pumps,id=p1 flow=1.5,model="A" 4000000000000000'
sql FLUSH

# A new tag and field, a late row, an overwrite, a deletion and a dropped table.
lines 'air,room=a,floor=2 temp=30,hum=40u 4
air,room=a temp=19.5 0
AIR,ROOM=a TEMP=21.75 2'
sql "DELETE FROM air WHERE room = 'a' AND time = 1"
sql 'DROP TABLE gone'
sql FLUSH

# Only in the log.
send '/api/v2/write?bucket=plant&precision=ms' 'air,room=b\,\ c temp=6,on=false 1
gone,other=w y="again" 1'
lines 'line1.cpu,host=H1,id=7 id=71i 2
pumps,id=p1 flow=2.5,model="B",mode="hand" 4000000000000001'
