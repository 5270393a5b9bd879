<?xml version="1.0" encoding="UTF-8"?>
<CityModel xmlns="http://www.opengis.net/citygml/2.0" xmlns:gml="http://www.opengis.net/gml"
    xmlns:bldg="http://www.opengis.net/citygml/building/2.0" xmlns:xlink="http://www.w3.org/1999/xlink"
    xmlns:frn="http://www.opengis.net/citygml/cityfurniture/2.0"
    xmlns:app="http://www.opengis.net/citygml/appearance/2.0">
  <gml:boundedBy><gml:Envelope srsName="urn:ogc:def:crs:EPSG::7415" srsDimension="3"/></gml:boundedBy>
  <cityObjectMember>
    <bldg:Building gml:id="a">
      <gml:name>Café Müller</gml:name>
      <bldg:lod2Solid><gml:Solid><gml:exterior><gml:CompositeSurface gml:id="shell">
        <gml:surfaceMember xlink:href="#p0"/>
        <gml:surfaceMember xlink:href="#p1"/>
        <gml:surfaceMember xlink:href="#p2"/>
        <gml:surfaceMember xlink:href="#p3"/>
        <gml:surfaceMember xlink:href="#p4"/>
      </gml:CompositeSurface></gml:exterior></gml:Solid></bldg:lod2Solid>
      <bldg:boundedBy><bldg:GroundSurface><bldg:lod2MultiSurface><gml:MultiSurface>
        <gml:surfaceMember><gml:Polygon gml:id="p0"><gml:exterior><gml:LinearRing gml:id="r0">
          <gml:posList>155000 463008 0 155010.5 463008 0 155010.5 463000 0 155000 463000 0 155000 463008 0</gml:posList>
        </gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      </gml:MultiSurface></bldg:lod2MultiSurface></bldg:GroundSurface></bldg:boundedBy>
      <bldg:boundedBy><bldg:RoofSurface><bldg:lod2MultiSurface><gml:MultiSurface>
        <gml:surfaceMember><gml:Polygon gml:id="p1"><gml:exterior><gml:LinearRing gml:id="r1">
          <gml:posList>155000 463000 0 155010.5 463000 0 155005.25 463004 6.5 155000 463000 0</gml:posList>
        </gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
        <gml:surfaceMember><gml:Polygon gml:id="p2"><gml:exterior><gml:LinearRing gml:id="r2">
          <gml:posList>155010.5 463000 0 155010.5 463008 0 155005.25 463004 6.5 155010.5 463000 0</gml:posList>
        </gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
        <gml:surfaceMember><gml:Polygon gml:id="p3"><gml:exterior><gml:LinearRing gml:id="r3">
          <gml:posList>155010.5 463008 0 155000 463008 0 155005.25 463004 6.5 155010.5 463008 0</gml:posList>
        </gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
        <gml:surfaceMember><gml:Polygon gml:id="p4"><gml:exterior><gml:LinearRing gml:id="r4">
          <gml:posList>155000 463008 0 155000 463000 0 155005.25 463004 6.5 155000 463008 0</gml:posList>
        </gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      </gml:MultiSurface></bldg:lod2MultiSurface></bldg:RoofSurface></bldg:boundedBy>
    </bldg:Building>
  </cityObjectMember>
  <cityObjectMember>
    <frn:CityFurniture gml:id="c"><frn:lod2ImplicitRepresentation><ImplicitGeometry>
      <transformationMatrix>1 0 0 3 0 1 0 0 0 0 1 0 0 0 0 1</transformationMatrix>
      <relativeGMLGeometry><gml:Polygon><gml:exterior><gml:LinearRing>
        <gml:coordinates>0,0,0 1,0,0 0,0,2 0,0,0</gml:coordinates>
      </gml:LinearRing></gml:exterior></gml:Polygon></relativeGMLGeometry>
      <referencePoint><gml:Point><gml:pos>155010.5 463000 0</gml:pos></gml:Point></referencePoint>
    </ImplicitGeometry></frn:lod2ImplicitRepresentation></frn:CityFurniture>
  </cityObjectMember>
  <app:appearanceMember><app:Appearance>
    <app:surfaceDataMember><app:X3DMaterial>
      <gml:name>Ziegel grün</gml:name>
      <app:diffuseColor>1 0.2 0</app:diffuseColor>
      <app:target>#a</app:target>
    </app:X3DMaterial></app:surfaceDataMember>
    <app:surfaceDataMember><app:ParameterizedTexture>
      <app:imageURI>brick.png</app:imageURI>
      <app:target uri="#p1"><app:TexCoordList>
        <app:textureCoordinates ring="#r1">0 0 1 0 0.5 1 0 0</app:textureCoordinates>
      </app:TexCoordList></app:target>
    </app:ParameterizedTexture></app:surfaceDataMember>
  </app:Appearance></app:appearanceMember>
</CityModel>
