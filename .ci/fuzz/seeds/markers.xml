<Markers><Marker><Name>One</Name><Time>0:00.000</Time></Marker><Marker><Name>Two &amp; more</Name><Time>1:02:03.500</Time></Marker></Markers>
