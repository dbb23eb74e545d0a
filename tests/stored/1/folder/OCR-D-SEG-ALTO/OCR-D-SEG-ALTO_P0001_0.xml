<?xml version='1.0' encoding='UTF-8'?>
<alto xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns="http://www.loc.gov/standards/alto/ns-v4#" xsi:schemaLocation="http://www.loc.gov/standards/alto/ns-v4# http://www.loc.gov/standards/alto/v4/alto-4-2.xsd" SCHEMAVERSION="4.2">
  <Description>
    <MeasurementUnit>pixel</MeasurementUnit>
    <sourceImageInformation>
      <fileName>../OCR-D-IMG/OCR-D-IMG_P0001_0.png</fileName>
    </sourceImageInformation>
    <Processing ID="tfskew-0">
      <processingStepDescription>layout/segmentation/line</processingStepDescription>
      <processingStepSettings>{"method": "wigner-ville", "finder": "learned", "script_method": "learned"}</processingStepSettings>
      <processingDateTime>2026-12-20T01:32:10</processingDateTime>
      <processingSoftware>
        <softwareName>tfskew</softwareName>
      </processingSoftware>
    </Processing>
  </Description>
  <Styles/>
  <Tags/>
  <Layout>
    <Page ID="OCR-D-SEG-TFSKEW_P0001_0" PHYSICAL_IMG_NR="0" WIDTH="400" HEIGHT="640">
      <PrintSpace VPOS="0" HPOS="0" HEIGHT="640" WIDTH="400">
        <TextBlock ID="region0001" HEIGHT="422" WIDTH="199" HPOS="100" VPOS="109">
          <Shape>
            <Polygon POINTS="233,109 192,112 185,150 113,150 100,160 103,218 117,253 117,287 127,311 134,383 144,404 144,452 155,476 161,531 240,524 254,513 299,510 292,400 285,393 285,363 271,342"/>
          </Shape>
          <TextLine ID="region0001_line0001" HEIGHT="360" WIDTH="82" HPOS="110" VPOS="159" BASELINE="190 513 128 161">
            <Shape>
              <Polygon POINTS="171,519 168,502 166,498 165,494 169,489 165,464 160,461 160,452 157,444 156,440 160,435 152,384 150,376 145,373 144,364 147,359 145,342 142,334 135,288 130,285 128,272 131,267 125,233 119,230 119,226 122,221 122,217 116,213 115,209 120,204 115,179 111,176 110,171 112,167 112,162 131,159 139,196 157,306 158,310 164,313 165,317 160,322 171,377 177,380 178,388 174,394 188,482 190,499 192,503 192,516"/>
            </Shape>
            <String ID="region0001_line0001-word0" HEIGHT="360" WIDTH="82" HPOS="110" VPOS="159" CONTENT=""/>
          </TextLine>
          <TextLine ID="region0001_line0002" HEIGHT="351" WIDTH="82" HPOS="158" VPOS="161" BASELINE="237 507 177 163">
            <Shape>
              <Polygon POINTS="222,512 218,488 212,485 212,482 215,473 215,465 211,450 208,427 208,423 205,411 203,392 201,388 195,349 193,342 187,339 187,335 191,330 189,323 189,315 186,303 180,300 178,293 184,288 179,285 177,277 181,272 179,261 175,257 174,250 176,245 175,237 171,222 164,179 159,176 158,169 162,164 180,161 213,342 219,349 220,357 217,361 236,482 238,486 240,501 240,509"/>
            </Shape>
            <String ID="region0001_line0002-word0" HEIGHT="351" WIDTH="82" HPOS="158" VPOS="161" CONTENT=""/>
          </TextLine>
          <TextLine ID="region0001_line0003" HEIGHT="385" WIDTH="89" HPOS="199" VPOS="119" BASELINE="285 499 219 122">
            <Shape>
              <Polygon POINTS="270,504 266,500 264,496 264,488 266,479 265,471 262,463 257,422 255,419 253,410 254,402 251,398 250,394 251,386 249,382 244,358 243,350 241,342 242,337 238,325 234,301 230,298 229,290 231,285 231,281 229,273 227,256 221,253 220,245 223,240 220,224 221,220 216,200 211,196 210,192 215,187 211,171 205,135 200,132 199,128 203,123 222,119 232,176 237,183 238,188 235,192 265,362 270,366 273,374 273,382 270,387 273,407 280,410 280,414 275,419 285,480 287,488 288,501"/>
            </Shape>
            <String ID="region0001_line0003-word0" HEIGHT="385" WIDTH="89" HPOS="199" VPOS="119" CONTENT=""/>
          </TextLine>
        </TextBlock>
      </PrintSpace>
    </Page>
  </Layout>
</alto>