<PAMDataset>
  <PAMRasterBand band="1">
    <NoDataValue>9.00000000000000E+00</NoDataValue>
    <Offset>-10</Offset>
    <Scale>0.5</Scale>
  </PAMRasterBand>
</PAMDataset>
