<?xml version="1.0"?>
<tdm id="CCSDS_TDM_VERS" version="2.0"><body><segment>
<metadata><TIME_SYSTEM>TDB</TIME_SYSTEM><PARTICIPANT_1>HOME</PARTICIPANT_1><PARTICIPANT_2>AJISAI</PARTICIPANT_2>
<PATH>2,1</PATH><ANGLE_TYPE>RADEC</ANGLE_TYPE><REFERENCE_FRAME>ICRF</REFERENCE_FRAME></metadata><data>
<observation><EPOCH>2020-09-17T00:00:00</EPOCH><ANGLE_1 units="rad">1</ANGLE_1></observation>
<observation><EPOCH>2020-09-17T00:00:00</EPOCH><ANGLE_2 units="deg">355</ANGLE_2></observation>
<observation><EPOCH>2020-09-17T00:00:00</EPOCH><RANGE units="m">1800000</RANGE></observation>
</data></segment></body></tdm>
