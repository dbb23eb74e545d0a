<?xml version="1.0" encoding="UTF-8"?>
<pc:PcGts xmlns:pc="http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15 http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15/pagecontent.xsd" pcGtsId="G3_0">
    <pc:Metadata>
        <pc:Creator>ocrd_tfskew</pc:Creator>
        <pc:Created>2026-12-19T20:03:52</pc:Created>
        <pc:LastChange>2026-12-19T20:03:52</pc:LastChange>
        <pc:MetadataItem type="processingStep" name="preprocessing/optimization/deskewing" value="ocrd-tfskew-deskew">
            <pc:Labels externalModel="ocrd-tool" externalId="parameters">
                <pc:Label value="page" type="operation_level"/>
                <pc:Label value="wigner-ville" type="method"/>
                <pc:Label value="0" type="min_confidence"/>
                <pc:Label value="lines.onnx" type="line_model"/>
                <pc:Label value="strips.onnx" type="strip_model"/>
            </pc:Labels>
            <pc:Labels externalModel="ocrd-tool" externalId="version">
                <pc:Label value="0.1.0" type="ocrd-tfskew-deskew"/>
                <pc:Label value="3.13.3" type="ocrd/core"/>
            </pc:Labels>
        </pc:MetadataItem>
        <pc:MetadataItem type="processingStep" name="layout/segmentation/line" value="ocrd-tfskew-segment-lines">
            <pc:Labels externalModel="ocrd-tool" externalId="parameters">
                <pc:Label value="auto" type="operation_level"/>
                <pc:Label value="learned" type="finder"/>
                <pc:Label value="False" type="overwrite_regions"/>
                <pc:Label value="False" type="overwrite_lines"/>
                <pc:Label value="False" type="line_images"/>
                <pc:Label value="lines.onnx" type="line_model"/>
                <pc:Label value="strips.onnx" type="strip_model"/>
            </pc:Labels>
            <pc:Labels externalModel="ocrd-tool" externalId="version">
                <pc:Label value="0.1.0" type="ocrd-tfskew-segment-lines"/>
                <pc:Label value="3.13.3" type="ocrd/core"/>
            </pc:Labels>
        </pc:MetadataItem>
        <pc:MetadataItem type="processingStep" name="recognition/font-identification" value="ocrd-tfskew-script-id">
            <pc:Labels externalModel="ocrd-tool" externalId="parameters">
                <pc:Label value="learned" type="method"/>
                <pc:Label value="0" type="min_confidence"/>
                <pc:Label value="False" type="overwrite"/>
                <pc:Label value="lines.onnx" type="line_model"/>
                <pc:Label value="strips.onnx" type="strip_model"/>
                <pc:Label value="gabor.npz" type="gabor_references"/>
            </pc:Labels>
            <pc:Labels externalModel="ocrd-tool" externalId="version">
                <pc:Label value="0.1.0" type="ocrd-tfskew-script-id"/>
                <pc:Label value="3.13.3" type="ocrd/core"/>
            </pc:Labels>
        </pc:MetadataItem>
    </pc:Metadata>
    <pc:Page imageFilename="0.png" imageWidth="400" imageHeight="640" custom="tfskewDeskew {method:wigner-ville; confidence:0.989; upright:1.000;} tfskewLines {finder:learned; found:1091; expected:1137; short:false;} tfskewScript {confidence:0.999;}" orientation="100.0" primaryScript="Latn - Latin">
        <pc:ReadingOrder>
            <pc:OrderedGroup id="order0001">
                <pc:RegionRefIndexed index="0" regionRef="region0001"/>
            </pc:OrderedGroup>
        </pc:ReadingOrder>
        <pc:TextRegion id="region0001" custom="tfskewBlocks {D:1.000; H:3.000; D0:1.000; H0:3.000; spacing:wide; upright:1.000;} tfskewScript {confidence:0.999;}" orientation="100.099999999999994" readingDirection="left-to-right" textLineOrder="top-to-bottom" primaryScript="Latn - Latin" production="printed">
            <pc:Coords points="233,105 191,109 183,148 98,152 102,221 133,348 133,387 160,529 241,526 256,514 299,510 287,364 272,337"/>
            <pc:TextLine id="region0001_line0001" primaryScript="Latn - Latin" production="printed" custom="tfskewScript {confidence:0.999;}">
                <pc:Coords points="170,519 169,510 166,501 165,496 168,491 164,464 159,460 159,451 156,442 160,432 150,378 145,374 144,365 147,359 135,291 130,287 128,273 130,268 124,236 120,232 119,227 121,218 116,214 115,209 119,204 115,181 111,177 110,168 111,163 131,159 159,310 165,314 165,318 161,324 171,374 175,378 178,387 174,392 186,457 190,499 192,503 191,518" conf="0.952"/>
                <pc:Baseline points="190,515 128,162"/>
            </pc:TextLine>
            <pc:TextLine id="region0001_line0002" primaryScript="Latn - Latin" production="printed" custom="tfskewScript {confidence:0.999;}">
                <pc:Coords points="222,513 218,490 212,487 211,478 215,473 193,344 187,341 186,332 190,327 186,305 178,297 178,292 182,287 178,283 177,279 180,274 178,260 175,256 174,252 175,247 163,181 159,177 157,168 160,163 181,159 213,341 220,349 221,358 217,363 242,509" conf="0.956"/>
                <pc:Baseline points="237,508 178,162"/>
            </pc:TextLine>
            <pc:TextLine id="region0001_line0003" primaryScript="Latn - Latin" production="printed" custom="tfskewScript {confidence:0.999;}">
                <pc:Coords points="269,503 265,499 263,485 265,480 234,303 230,299 229,290 231,284 226,257 221,253 220,244 222,239 216,203 211,199 210,190 213,184 205,139 199,131 198,126 202,121 222,117 233,176 237,180 238,190 236,195 266,362 271,366 274,375 274,380 270,385 273,403 279,407 281,416 276,422 289,499" conf="0.959"/>
                <pc:Baseline points="285,498 218,120"/>
            </pc:TextLine>
        </pc:TextRegion>
    </pc:Page>
</pc:PcGts>
