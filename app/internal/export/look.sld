{{define "test"}}
{{- $column := printf "<ogc:PropertyName>%s</ogc:PropertyName>" .Column}}
{{- if .Not}}<ogc:Not>{{end}}
{{- if .Value}}<ogc:PropertyIsEqualTo>{{$column}}<ogc:Literal>{{.Value}}</ogc:Literal></ogc:PropertyIsEqualTo>
{{- else}}<ogc:PropertyIsNull>{{$column}}</ogc:PropertyIsNull>{{end}}
{{- if .Not}}</ogc:Not>{{end}}
{{- end}}
{{- define "fill"}}<se:Fill><se:SvgParameter name="fill">{{hex .Colour}}</se:SvgParameter></se:Fill>{{end -}}
<?xml version="1.0" encoding="UTF-8"?>
<StyledLayerDescriptor version="1.1.0" xmlns="http://www.opengis.net/sld" xmlns:se="http://www.opengis.net/se" xmlns:ogc="http://www.opengis.net/ogc">
<NamedLayer><se:Name>{{.Name}}</se:Name><UserStyle><se:Name>{{.Name}}</se:Name><se:FeatureTypeStyle>
{{- range .Rules}}
<se:Rule><se:Name>{{xml .Label}}</se:Name><se:Description><se:Title>{{xml .Label}}</se:Title></se:Description>
{{- if gt (len .Tests) 1}}
<ogc:Filter><ogc:And>{{range .Tests}}{{template "test" .}}{{end}}</ogc:And></ogc:Filter>
{{- else if .Tests}}
<ogc:Filter>{{template "test" index .Tests 0}}</ogc:Filter>
{{- end}}
{{- if eq $.Shape "fill"}}
<se:PolygonSymbolizer>{{template "fill" .}}<se:Stroke>
<se:SvgParameter name="stroke">#2c3538</se:SvgParameter><se:SvgParameter name="stroke-width">0.5</se:SvgParameter>
</se:Stroke></se:PolygonSymbolizer>
{{- else if eq $.Shape "marker"}}
<se:PointSymbolizer><se:Graphic>
<se:Mark><se:WellKnownName>circle</se:WellKnownName>{{template "fill" .}}</se:Mark><se:Size>14</se:Size>
</se:Graphic></se:PointSymbolizer>
{{- else}}
{{- if not .Pattern}}
<se:LineSymbolizer><se:Stroke>
<se:SvgParameter name="stroke">#22282b</se:SvgParameter><se:SvgParameter name="stroke-width">3.5</se:SvgParameter>
</se:Stroke></se:LineSymbolizer>
{{- end}}
<se:LineSymbolizer><se:Stroke>
<se:SvgParameter name="stroke">{{hex .Colour}}</se:SvgParameter>
{{- if .Pattern}}
<se:SvgParameter name="stroke-width">1</se:SvgParameter><se:SvgParameter name="stroke-dasharray">4 2</se:SvgParameter>
{{- else}}
<se:SvgParameter name="stroke-width">2</se:SvgParameter>
{{- end}}
</se:Stroke></se:LineSymbolizer>
{{- end}}
</se:Rule>
{{- end}}
</se:FeatureTypeStyle></UserStyle></NamedLayer>
</StyledLayerDescriptor>
