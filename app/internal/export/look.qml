<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology">
<renderer-v2 type="RuleRenderer" symbollevels="{{if eq .Shape "line"}}1{{else}}0{{end}}">
<rules key="all">
{{- range $i, $r := .Rules}}
<rule key="rule{{$i}}" symbol="{{$i}}" label="{{xml .Label}}" filter="{{xml .Filter}}"/>
{{- end}}
</rules>
<symbols>
{{- range $i, $r := .Rules}}
<symbol name="{{$i}}" type="{{$.Shape}}" alpha="1" clip_to_extent="1">
{{- if eq $.Shape "fill"}}
<layer class="SimpleFill" enabled="1" pass="0"><Option type="Map">
<Option type="QString" name="color" value="{{hex .Colour}}"/>
<Option type="QString" name="outline_color" value="44,53,56,170"/>
<Option type="QString" name="outline_width" value="0.15"/>
</Option></layer>
{{- if .Pattern}}
<layer class="SimpleFill" enabled="1" pass="0"><Option type="Map">
<Option type="QString" name="color" value="0,0,0,90"/>
<Option type="QString" name="style" value="b_diagonal"/>
<Option type="QString" name="outline_style" value="no"/>
</Option></layer>
{{- end}}
{{- else if eq $.Shape "marker"}}
<layer class="SimpleMarker" enabled="1" pass="0"><Option type="Map">
<Option type="QString" name="name" value="circle"/>
<Option type="QString" name="color" value="{{hex .Colour}}"/>
<Option type="QString" name="outline_color" value="#ffffff"/>
<Option type="QString" name="outline_width" value="0.5"/>
<Option type="QString" name="size" value="4"/>
</Option></layer>
{{- else}}
{{- if not .Pattern}}
<layer class="SimpleLine" enabled="1" pass="0"><Option type="Map">
<Option type="QString" name="line_color" value="#22282b"/>
<Option type="QString" name="line_width" value="1"/>
<Option type="QString" name="capstyle" value="round"/>
<Option type="QString" name="joinstyle" value="round"/>
</Option></layer>
{{- end}}
<layer class="SimpleLine" enabled="1" pass="1"><Option type="Map">
<Option type="QString" name="line_color" value="{{hex .Colour}}"/>
<Option type="QString" name="line_width" value="{{if .Pattern}}0.3{{else}}0.55{{end}}"/>
<Option type="QString" name="line_style" value="{{if .Pattern}}dash{{else}}solid{{end}}"/>
<Option type="QString" name="capstyle" value="round"/>
<Option type="QString" name="joinstyle" value="round"/>
</Option></layer>
{{- end}}
</symbol>
{{- end}}
</symbols>
</renderer-v2>
</qgis>
