<PAMDataset>
  <PAMRasterBand band="1">
    <CategoryNames>
      <Category>pasture</Category>
      <Category>crops</Category>
      <Category>water</Category>
    </CategoryNames>
  </PAMRasterBand>
</PAMDataset>
