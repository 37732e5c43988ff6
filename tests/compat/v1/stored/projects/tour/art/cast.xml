<TextureAtlas imagePath="atlas.png">
  <SubTexture name="step-1" x="0" y="0" width="12" height="12"/>
  <SubTexture name="step-2" x="14" y="0" width="16" height="8"/>
  <SubTexture name="jump-1" x="14" y="0" width="8" height="8"/>
  <SubTexture name="jump-2" x="22" y="0" width="8" height="8"/>
</TextureAtlas>
