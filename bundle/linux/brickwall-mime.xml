<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-brickwall">
    <comment>Brickwall project</comment>
    <icon name="brickwall"/>
    <glob pattern="*.brickwall"/>
    <magic priority="70">
      <match type="string" offset="0" value="PK\003\004">
        <match type="string" offset="30" value="brickwall.json"/>
      </match>
    </magic>
  </mime-type>
</mime-info>
